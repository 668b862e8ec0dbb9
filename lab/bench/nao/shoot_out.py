"""The shoot-out in turns, on the arena: our takers against our own goalkeepers."""

from collections.abc import Iterator
from itertools import count, islice
from typing import NamedTuple

from arena.referee.game import SECOND, MatchOptions
from basics.progress import progress
from lab.bench import Options
from lab.matches.match import LINE_UP_SECONDS, Match
from soccer.competition import GOALKEEPER
from soccer.play_modes import Phase, PlayMode
from team.settings.config import load_config

TAKER = 11
_ONE_TOUCH = SECOND // 5  # cycles; contacts this close together are one kick


class Outcome(NamedTuple):
    goal: bool
    touches: int  # by the taker
    seconds: float  # until its first


def run(options: Options) -> dict[str, float]:
    wanted = 2 if options.quick else 60
    shots = (each for seed in count(1000 * options.seed) for each in shoot_out(options, seed))
    outcomes = []
    with progress("Shots", wanted) as advance:
        for outcome in islice(shots, wanted):
            outcomes.append(outcome)
            advance()
    return {
        "shoot_out_goal_share": sum(each.goal for each in outcomes) / wanted,
        "shoot_out_one_touch_goal_share": sum(each.goal and each.touches == 1 for each in outcomes) / wanted,
        "shoot_out_slowest_shot_s": max(each.seconds for each in outcomes),
    }


def shoot_out(options: Options, seed: int) -> Iterator[Outcome]:
    """Yield each shot of one shoot-out, the left team's first."""
    configs = (load_config(options.config, name=name, penalty_shootout=True) for name in ("Left", "Right"))
    left, right = ({number: config.player(number) for number in (GOALKEEPER, TAKER)} for config in configs)
    match = Match(left, right, seed, MatchOptions(kick_off_after=LINE_UP_SECONDS, alternating_shootout=True))
    game = match.simulation.game
    while game.mode is not PlayMode.GAME_OVER:
        match.step()
        if game.mode.phase is Phase.KICK_OFF:
            yield _watch_shot(match)


def _watch_shot(match: Match) -> Outcome:
    game = match.simulation.game
    side = game.mode.side
    began = game.time
    contacts = []  # the cycles in which the taker touched the ball
    while not game.is_paused:
        match.step()
        if any(player.side is side for player in game.touching_ball):
            contacts.append(game.time)
    touches = sum(now - before > _ONE_TOUCH for before, now in zip([-SECOND, *contacts], contacts, strict=False))
    return Outcome(game.mode.phase is Phase.GOAL, touches, (min(contacts, default=game.time) - began) / SECOND)
