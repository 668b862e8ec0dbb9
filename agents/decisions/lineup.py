"""From the formation to every role's target: set plays, the cover, marking and the rules, in that order."""

from collections.abc import Sequence

from agents.beliefs import Game
from agents.decisions.restarts import BEAMING
from agents.decisions.scene import opponents_of, seconds_to_ball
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
    """Before a half nobody knows who will kick off, so the team stands where both cases allow."""
    if game.phase in BEAMING:
        return "our_kick_off" if game.phase is Phase.GOAL and not game.ours else "their_kick_off"
    if game.phase is Phase.KICK_OFF:
        return "our_kick_off" if game.ours else "their_kick_off"
    if game.phase is not Phase.PLAY_ON:
        return "attack" if game.ours else "defence"
    return "attack" if ball.x > (-attack_line if last == "attack" else attack_line) else "defence"


def formation_lineup(tactics: Tactics, key: str, ball: Point) -> Lineup:
    """The formation as its file has it."""
    formation = tactics.formations[key]
    return Lineup(key, tuple([role.name for role in formation.roles]), tuple(formation.at(ball)), formation.hero_role)


def plan_lineup(situation: Situation, tactics: Tactics, held: Sequence[int], tactic: TacticRunner) -> Lineup:
    """`held` are the roles that somebody has. The situation has the last lineup."""
    game, ball = situation.beliefs.game, situation.ball
    key = choose_formation(game, ball, situation.lineup.formation, situation.settings.position.attack_line)
    lineup = formation_lineup(tactics, key, ball)
    if game.phase in BEAMING:
        return lineup
    free = {role: lineup.targets[role] for role in held if role not in (KEEPER_ROLE, lineup.hero_role)}
    play = tactics.set_play(game.phase)
    spots = [place.locate(ball, situation.field) for place in (play.ours if game.ours else play.theirs).spots]
    cover = _cover(situation)
    spots = (spots or cover)[: len(free)]
    taken = dict(zip(hungarian_roles(spots, free), spots, strict=True))
    markers = {role: at for role, at in free.items() if role not in taken and tactics.formations[key].roles[role].marks}
    marks = tactic.mark(situation._replace(lineup=lineup), _marks(situation, tactics, markers))
    targets = dict(enumerate(lineup.targets)) | taken | {mark.role: mark.spot for mark in marks}
    legal = _within_the_rules(situation, list(targets.values()), lineup.hero_role)
    return lineup._replace(targets=legal, marks=marks, cover_role=next(iter(taken), None) if cover else None)


def _cover(situation: Situation) -> list[Point]:
    """One spot while an opponent may win the ball in open play, and otherwise none."""
    settings = situation.settings.defence
    if situation.beliefs.game.phase is not Phase.PLAY_ON:
        return []
    if seconds_to_ball(situation, opponents_of(situation), attack=-1.0) > settings.cover_within:
        return []
    return [cover_spot(situation.ball, settings.cover_seconds * situation.opponent_speed, situation.field)]


def _marks(situation: Situation, tactics: Tactics, markers: dict[int, Point]) -> tuple[Mark, ...]:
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
    game, field, settings = situation.beliefs.game, situation.field, situation.settings
    room, margin = max(settings.position.hero_room, situation.restrictions.clearance), settings.position.rule_margin
    for role, target in enumerate(targets):
        clear = target if role == KEEPER_ROLE else clear_of_goalmouth(target, settings.defence.goalmouth, field)
        targets[role] = legal_place(clear, situation.ball, room, game.phase, game.ours, field, margin)
    return tuple(avoid_illegal_defence(targets, hero_role, situation.competition, margin))
