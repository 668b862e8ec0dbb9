"""Ready-made tables, for the tests of the team's decisions."""

from types import SimpleNamespace

from comms.percept import GameState
from eleven.api import Phase, Point, Tabletop


def percept_at(time, heard=()):
    return SimpleNamespace(time=time, game=GameState(0.0, None, 0, 0), heard=tuple(heard))


def settled(ball, phase=Phase.PLAY_ON, ours=False, opponents=None, **keys):
    table = Tabletop(**keys)
    table.opponents = opponents or {}
    table.set_mode(phase, ours)
    table.place_ball(Point(*ball))
    table.settle()
    return table


def hero_of(table):
    (number,) = table.heroes
    return table.players[number]


def roles_of(table):
    return {number: player.decision.role for number, player in table.players.items()}


def places_of(table):
    return [table.position(number) for number in table.players]
