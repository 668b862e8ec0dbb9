"""The measured kick as it is played: the player walks up by its own perception, so its mishits and falls show."""

from lab.optimiser.task import Stage, Task
from lab.optimiser.tasks._kicking import any_distance, kick_knobs
from lab.rig import errands
from lab.rig.trial import Trial
from soccer.geometry import Point

NAME = "measured_kick"
BANDS = 14  # of distance; a kick may fail in a narrow one alone
DUD, DUD_COST = 1.5, 5.0  # metres. A ball that stays this near is touched again, which gives a restart away.
FALL_COST = 2.0  # about the seconds that it takes to get up
TILT_COST = 4.0  # leads the search away from a fall before any candidate stays up


def episode(trial: Trial) -> float:
    distance = any_distance(trial, NAME, BANDS)
    attempt = errands.kick(trial, errands.set_ball(trial, 1.0), trial.random.uniform(-0.3, 0.3), distance)
    seconds = trial.seconds
    fell, tilt = errands.recover(trial)
    rest = attempt.ball.to_local(trial.rig.resting_place())
    miss = rest.distance_to(Point(distance, 0.0)) + DUD_COST * (rest.length < DUD)
    return miss + seconds + FALL_COST * fell + TILT_COST * tilt + min(trial.rig.self_collisions, 1)


TASK = Task((Stage(lambda motions: kick_knobs(motions, NAME), episode),), episodes=2 * BANDS)
