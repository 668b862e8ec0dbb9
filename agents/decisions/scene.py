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
from strategy.on_ball import BallScene, model_of
from strategy.race import OURS, RUNNER, THEIRS, quickest

_VELOCITY_AGE = 0.7  # s after which a track's velocity is no longer believed


def at_our_restart(situation: Situation) -> bool:
    """Return whether the Hero may take its time, since the opponents must leave the ball to it."""
    game = situation.beliefs.game
    if situation.competition.rules.removes_misplaced:
        return game.ours and game.phase in RESTARTS
    return situation.restrictions.single_touch


def describe_scene(situation: Situation, running: bool) -> BallScene:
    """Return what the Hero's choice depends on. `running` tells that it must brake before a kick from standing."""
    beliefs, restrictions = situation.beliefs, situation.restrictions
    mates = [track for track in beliefs.teammates if track.age < OLD_TRACK]
    opponents = opponents_of(situation)
    free_seconds = math.inf if at_our_restart(situation) else _seconds_to_ball(situation, opponents, THEIRS)
    if beliefs.game.phase is Phase.PASS and (pass_mode := situation.competition.rules.pass_mode):
        free_seconds += max(pass_mode.seconds - restrictions.phase_seconds, 0.0)
    return BallScene(
        ball=situation.ball,
        hero=situation.here,
        mates=_runners(mates, _our_top_speed(situation), situation),
        theirs=opponents,
        free_seconds=free_seconds,
        ban_seconds=restrictions.ban_seconds,
        single_touch=restrictions.single_touch,
        running=running,
        abilities=situation.abilities,
        field=situation.field,
        settings=situation.settings,
    )


def opponents_of(situation: Situation) -> Records:
    """Return the opponents as `RUNNER` records."""
    return _runners(situation.beliefs.opponents, situation.opponent_speed, situation)


def our_seconds_to_ball(situation: Situation) -> float:
    """Return the seconds until this player can be at the ball."""
    myself = Track(situation.number, situation.here, situation.beliefs.velocity, situation.fallen, age=0.0)
    return _seconds_to_ball(situation, _runners([myself], _our_top_speed(situation), situation), OURS)


def their_seconds_to_ball(situation: Situation) -> float:
    """Return the seconds until the fastest opponent can be at the ball."""
    return _seconds_to_ball(situation, opponents_of(situation), THEIRS)


def _seconds_to_ball(situation: Situation, runners: Records, team: float) -> float:
    x, y = situation.ball
    seconds, _ = quickest(float(x), float(y), runners, team, model_of(situation.settings))
    return seconds


def _our_top_speed(situation: Situation) -> float:
    return max(situation.settings.race.pace * situation.abilities.run_speed, situation.abilities.walk_speed)


def _runners(tracks: Iterable[Track], top_speed: float, situation: Situation) -> Records:
    """Return `RUNNER` records. A goalkeeper stops more balls than others, and is slower to leave its place."""
    settings = situation.settings
    rows = []
    for number, position, velocity, fallen, age in tracks:
        is_goalkeeper = number == GOALKEEPER
        delay = settings.hero.fallen * fallen + settings.race.keeper_delay * is_goalkeeper
        reach = settings.ball.keeper_reach if is_goalkeeper else settings.ball.body_reach
        believed_velocity = velocity if age < _VELOCITY_AGE else (0.0, 0.0)
        rows.append((number, *position, *believed_velocity, top_speed, delay, reach))
    return np.array(rows, RUNNER)
