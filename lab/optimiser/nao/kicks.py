"""The tasks that kick a real ball.

In `LONG`, `MEASURED` and `ZMP` the ball is put at the foot. In `MEASURED_APPROACH` the player walks up to it by its own
perception, so that mishits and falls show. `MEASURED_RECOVERY` does the same for the frames after the swing alone.
"""

import statistics
from collections.abc import Callable
from functools import partial

from agents.nao.motion.kicks.base import KickFile
from agents.nao.motion.kicks.keyframe import KeyframeKick
from agents.nao.motion.library import Motions
from lab.optimiser.definition import Stage, Task
from lab.optimiser.nao.costs import has_hit_itself
from lab.optimiser.space import Knob, keyframe_knobs, parameter_knobs
from lab.rig import errands
from lab.rig.shots import shoot
from lab.rig.trial import Trial
from soccer.geometry import Point

LONG_KICK = "long_kick"
MEASURED_KICK = "measured_kick"
AS_FAR_AS_IT_GOES = 30.0  # metres
AIMING_BANDS = 5  # into which a kick's range of distances is divided
APPROACH_BANDS = 14  # more of them, since a kick may fail in a narrow one alone
DUD_METRES = 1.5  # a ball that stays this near is touched again, which gives a restart away
DUD_COST = 5.0
FALL_COST = 2.0  # about the seconds that it takes to get up
TILT_COST = 4.0  # for each radian; it leads the search away from a fall before any candidate stays up
_KICKS_TO_MEASURE = 40


def long_kick_episode(trial: Trial) -> float:
    """Return a cost that is low if the ball goes far and straight, soon, and the robot stays up."""
    shot = shoot(trial, LONG_KICK, AS_FAR_AS_IT_GOES)
    return -shot.rest.x + abs(shot.rest.y) + 3 * shot.seconds + 2 * shot.mishaps


def aiming_episode(name: str, trial: Trial) -> float:
    """Return a cost that grows with the miss of a kick that is asked for any distance in its range."""
    distance = _any_distance(trial, name, AIMING_BANDS)
    shot = shoot(trial, name, distance)
    return shot.rest.distance_to(Point(distance, 0.0)) + shot.seconds + 1.5 * shot.mishaps


def approach_episode(trial: Trial) -> float:
    """Return a cost that grows with the whole player's miss, its time, and its unsteadiness afterwards."""
    distance = _any_distance(trial, MEASURED_KICK, APPROACH_BANDS)
    attempt = errands.kick(trial, errands.set_ball(trial, 1.0), trial.random.uniform(-0.3, 0.3), distance)
    seconds = trial.seconds
    fell, tilt = errands.recover(trial)
    rest = attempt.ball.to_local(trial.rig.resting_place())
    miss = rest.distance_to(Point(distance, 0.0)) + DUD_COST * (rest.length < DUD_METRES)
    return miss + seconds + FALL_COST * fell + TILT_COST * tilt + has_hit_itself(trial)


def kick_knobs(name: str, motions: Motions) -> list[Knob]:
    """Return knobs for the kick's parameters, and for its frames if it has any."""
    kick = motions.files[name]
    frames = keyframe_knobs(motions, name, degrees=8) if hasattr(kick, "frames") else []
    return parameter_knobs(type(kick), [(name,)]) + frames


def record_distance(motions: Motions, new_trial: Callable[[int], Trial]) -> Motions:
    """Write into the long kick's file how far it really goes, since the players plan with that."""
    lengths = [shoot(new_trial(seed), LONG_KICK, AS_FAR_AS_IT_GOES).rest.x for seed in range(_KICKS_TO_MEASURE)]
    distance = round(max(statistics.median(lengths), 0.1), 1)
    kick = motions.files[LONG_KICK].model_copy(update={"shortest": distance, "longest": distance})
    return motions.replaced({LONG_KICK: kick})


def _recovery_knobs(motions: Motions) -> list[Knob]:
    """Return knobs for the frames after the swing, which ends with the last frame that has `slowing`."""
    frames = motions.get(MEASURED_KICK, KeyframeKick).frames
    end_of_swing = max((index for index, frame in enumerate(frames) if frame.slowing), default=0)
    return [knob for knob in keyframe_knobs(motions, MEASURED_KICK) if int(knob.places[0][2]) > end_of_swing]


def _any_distance(trial: Trial, name: str, bands: int) -> float:
    """Draw a distance within the kick's range. Consecutive seeds take the range's bands in turn."""
    kick = trial.settings.motions.get(name, KickFile)
    return kick.shortest + (kick.longest - kick.shortest) * (trial.seed % bands + trial.random.random()) / bands


def _aiming_task(name: str) -> Task:
    return Task((Stage(partial(kick_knobs, name), partial(aiming_episode, name)),), episodes=AIMING_BANDS)


LONG = Task((Stage(partial(kick_knobs, LONG_KICK), long_kick_episode),), episodes=4, finish=record_distance)
MEASURED = _aiming_task(MEASURED_KICK)
ZMP = _aiming_task("zmp_kick")
MEASURED_APPROACH = Task((Stage(partial(kick_knobs, MEASURED_KICK), approach_episode),), episodes=2 * APPROACH_BANDS)
MEASURED_RECOVERY = Task((Stage(_recovery_knobs, approach_episode),), episodes=4)
