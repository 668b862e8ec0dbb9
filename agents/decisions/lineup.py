"""From the formation to every role's target: set plays, the cover, marking and the rules, in that order."""

from collections.abc import Sequence

from agents.beliefs import Game
from agents.decisions.restarts import BEAMING
from agents.decisions.scene import their_seconds_to_ball
from agents.decisions.settings import Tactics
from agents.situation import OLD_TRACK, Lineup, Situation
from agents.tactic.runner import TacticRunner
from soccer.geometry import Point
from soccer.play_modes import Phase
from strategy.defence import clear_of_goalmouth, cover_spot
from strategy.fair_play import avoid_illegal_defence, legal_place
from strategy.formations.formation import KEEPER_ROLE
from strategy.marking import Mark, choose_marks, hungarian_roles


def choose_formation(game: Game, ball: Point, last: str, attack_line: float) -> str:
    """Return the key in team.yaml of the formation to play. `last` is the key that was played until now.

    Before a half nobody knows who will kick off, so the team stands where both cases allow.
    """
    if game.phase in BEAMING:
        return "our_kick_off" if game.phase is Phase.GOAL and not game.ours else "their_kick_off"
    if game.phase is Phase.KICK_OFF:
        return "our_kick_off" if game.ours else "their_kick_off"
    if game.phase is not Phase.PLAY_ON:
        return "attack" if game.ours else "defence"
    switching_line = -attack_line if last == "attack" else attack_line
    return "attack" if ball.x > switching_line else "defence"


def formation_lineup(tactics: Tactics, key: str, ball: Point) -> Lineup:
    """Return the lineup of a formation just as its file has it."""
    formation = tactics.formations[key]
    names = tuple([role.name for role in formation.roles])
    return Lineup(key, names, tuple(formation.at(ball)), formation.hero_role)


def plan_lineup(situation: Situation, tactics: Tactics, held: Sequence[int], tactic: TacticRunner) -> Lineup:
    """Return the next lineup, where `situation` has the last. `held` are the roles that some player has."""
    game, ball = situation.beliefs.game, situation.ball
    key = choose_formation(game, ball, situation.lineup.formation, situation.settings.position.attack_line)
    lineup = formation_lineup(tactics, key, ball)
    if game.phase in BEAMING:
        return lineup
    targets = dict(enumerate(lineup.targets))
    free = {role: targets[role] for role in held if role not in (KEEPER_ROLE, lineup.hero_role)}

    cover = _cover_spots(situation)
    spots = (_set_play_spots(situation, tactics) or cover)[: len(free)]
    at_spots = hungarian_roles(spots, free)
    targets.update(zip(at_spots, spots, strict=True))
    cover_role = at_spots[0] if cover and at_spots else None

    roles = tactics.formations[key].roles
    markers = {role: place for role, place in free.items() if role not in at_spots and roles[role].marks}
    marks = tactic.mark(situation._replace(lineup=lineup), _marks(situation, tactics, markers))
    targets.update((mark.role, mark.spot) for mark in marks)

    legal = _within_the_rules(situation, list(targets.values()), lineup.hero_role)
    return lineup._replace(targets=legal, marks=marks, cover_role=cover_role)


def _set_play_spots(situation: Situation, tactics: Tactics) -> list[Point]:
    game = situation.beliefs.game
    play = tactics.set_play(game.phase)
    places = play.ours.spots if game.ours else play.theirs.spots
    return [place.locate(situation.ball, situation.field) for place in places]


def _cover_spots(situation: Situation) -> list[Point]:
    """Return one spot while an opponent may win the ball in open play, and otherwise none."""
    settings = situation.settings.defence
    if situation.beliefs.game.phase is not Phase.PLAY_ON or their_seconds_to_ball(situation) > settings.cover_within:
        return []
    return [cover_spot(situation.ball, settings.cover_seconds * situation.opponent_speed, situation.field)]


def _marks(situation: Situation, tactics: Tactics, markers: dict[int, Point]) -> tuple[Mark, ...]:
    """Return whom the `markers` mark, which are roles with their targets. At our own restart nobody is marked."""
    if situation.beliefs.game.ours:
        return ()
    settings = situation.settings.marking
    opponents = {
        number: Point(x + settings.lead * velocity.x, y + settings.lead * velocity.y)
        for number, (x, y), velocity, _, age in situation.beliefs.opponents
        if age < OLD_TRACK
    }
    marked = [mark.opponent for mark in situation.lineup.marks]
    return choose_marks(tactics.section.marking, opponents, situation.ball, markers, situation.field, settings, marked)


def _within_the_rules(situation: Situation, targets: list[Point], hero_role: int) -> tuple[Point, ...]:
    """Move the `targets` out of our goalmouth, away from the ball, and to where the referee allows."""
    game, field, settings = situation.beliefs.game, situation.field, situation.settings
    room = max(settings.position.hero_room, situation.restrictions.clearance)
    margin = settings.position.rule_margin
    legal = []
    for role, target in enumerate(targets):
        clear = target if role == KEEPER_ROLE else clear_of_goalmouth(target, settings.defence.goalmouth, field)
        legal.append(legal_place(clear, situation.ball, room, game.phase, game.ours, field, margin))
    return tuple(avoid_illegal_defence(legal, hero_role, situation.competition, margin))
