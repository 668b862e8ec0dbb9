"""From the formation to every role's target: set plays, marking and the rules, in that order."""

from collections.abc import Sequence

from agents.beliefs import Beliefs, Game
from agents.decisions.decision import Lineup
from agents.decisions.settings import Tactics
from agents.decisions.situation import MAX_TRACK_AGE
from soccer.geometry import Point
from soccer.play_modes import Phase
from strategy.fair_play import HERO_ROOM, avoid_illegal_defence, legal_place
from strategy.formations.formation import KEEPER_ROLE
from strategy.marking import Mark, choose_marks, hungarian_roles

BEAMING = frozenset({Phase.BEFORE_KICK_OFF, Phase.GOAL})
ATTACK_LINE = 1.0  # the ball must be this far over the halfway line to change the formation


def choose_formation(game: Game, ball: Point, last: str) -> str:
    """Before a half nobody knows who will kick off, so the team stands where both cases allow."""
    if game.phase in BEAMING:
        return "our_kick_off" if game.phase is Phase.GOAL and not game.ours else "their_kick_off"
    if game.phase is Phase.KICK_OFF:
        return "our_kick_off" if game.ours else "their_kick_off"
    if game.phase is not Phase.PLAY_ON:
        return "attack" if game.ours else "defence"
    return "attack" if ball.x > (-ATTACK_LINE if last == "attack" else ATTACK_LINE) else "defence"


def plan_lineup(tactics: Tactics, beliefs: Beliefs, ball: Point, held: Sequence[int], last: Lineup | None) -> Lineup:
    """`held` are the roles that somebody has."""
    game = beliefs.game
    key = choose_formation(game, ball, last.formation if last else "")
    formation = tactics.formations[key]
    targets = formation.at(ball)
    hero_role = formation.hero_role
    marks: tuple[Mark, ...] = ()
    if game.phase not in BEAMING:
        free = {role: targets[role] for role in held if role != KEEPER_ROLE and role != hero_role}
        play = tactics.set_play(game.phase)
        spots = [place.locate(ball) for place in (play.ours if game.ours else play.theirs).spots[: len(free)]]
        for role, spot in zip(hungarian_roles(spots, free), spots, strict=True):
            targets[role] = spot
            del free[role]
        if not game.ours:
            opponents = {track.number: track.position for track in beliefs.opponents if track.age < MAX_TRACK_AGE}
            markers = {role: target for role, target in free.items() if formation.roles[role].marks}
            marked = [mark.opponent for mark in last.marks] if last else []
            marks = choose_marks(tactics.section.marking, opponents, ball, markers, marked)
        for mark in marks:
            targets[mark.role] = mark.spot
        targets = [legal_place(target, ball, game.phase, game.ours, HERO_ROOM) for target in targets]
        targets = avoid_illegal_defence(targets, hero_role)
    return Lineup(key, tuple([role.name for role in formation.roles]), tuple(targets), hero_role, marks)
