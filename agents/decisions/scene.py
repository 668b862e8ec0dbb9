"""From a player's beliefs to the records on which `strategy` judges races and ways to play the ball."""

import math
from collections.abc import Iterable

import numpy as np

from agents.beliefs import Track
from agents.decisions.restarts import RESTARTS
from agents.situation import OLD_TRACK, Situation
from basics.arrays import Records
from soccer.competition import GOALKEEPER
from soccer.play_modes import Phase
from strategy.on_ball import Scene, model_of
from strategy.race import RUNNER, quickest

_VELOCITY_AGE = 0.7  # seconds, after which a track's velocity is no longer believed


def at_our_restart(situation: Situation) -> bool:
    """Return whether the Hero may take its time, since the opponents must leave the ball to it."""
    game = situation.beliefs.game
    if situation.competition.rules.removes_misplaced:
        return game.ours and game.phase in RESTARTS
    return situation.restrictions.single_touch


def describe_scene(situation: Situation, running: bool) -> Scene:
    beliefs, able, restrictions = situation.beliefs, situation.abilities, situation.restrictions
    mates = [track for track in beliefs.teammates if track.age < OLD_TRACK]
    theirs = opponents_of(situation)
    free = math.inf if at_our_restart(situation) else seconds_to_ball(situation, theirs, attack=-1.0)
    if beliefs.game.phase is Phase.PASS and (pass_mode := situation.competition.rules.pass_mode):
        free += max(pass_mode.seconds - restrictions.phase_seconds, 0.0)
    return Scene(
        situation.ball, situation.here, _runners(mates, max(able.run_speed, able.walk_speed), situation), theirs, free,
        restrictions.ban_seconds, restrictions.single_touch, running, able, situation.field, situation.settings,
    )  # fmt: skip


def opponents_of(situation: Situation) -> Records:
    return _runners(situation.beliefs.opponents, situation.opponent_speed, situation)


def own_runner(situation: Situation) -> Records:
    own = Track(situation.number, situation.here, situation.beliefs.velocity, situation.fallen, 0.0)
    return _runners([own], max(situation.abilities.run_speed, situation.abilities.walk_speed), situation)


def seconds_to_ball(situation: Situation, runners: Records, attack: float) -> float:
    """Of the quickest of `runners`. `attack` is 1 for ours and -1 for theirs."""
    return quickest(float(situation.ball.x), float(situation.ball.y), runners, attack, model_of(situation.settings))[0]


def _runners(tracks: Iterable[Track], top_speed: float, situation: Situation) -> Records:
    """A goalkeeper covers more, and is slower to leave its place."""
    settings, rows = situation.settings, []
    for number, position, velocity, fallen, age in tracks:
        keeps = number == GOALKEEPER
        delay = settings.hero.fallen * fallen + settings.race.keeper_delay * keeps
        reach = settings.ball.keeper_reach if keeps else settings.ball.body_reach
        rows.append((number, *position, *(velocity if age < _VELOCITY_AGE else (0.0, 0.0)), top_speed, delay, reach))
    return np.array(rows, RUNNER)
