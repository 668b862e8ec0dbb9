"""The measured kick as it is played: the player walks up by its own perception, so its mishits show."""

from lab.optimiser.task import Stage, Task
from lab.optimiser.tasks._kicking import any_distance, kick_knobs
from lab.optimiser.tasks._walking import mishaps
from lab.rig import errands
from lab.rig.trial import Trial
from soccer.geometry import Point

NAME = "measured_kick"
BANDS = 14  # of distance; a kick may fail in a narrow one alone
DUD, DUD_COST = 1.5, 5.0  # metres. A ball that stays this near is touched again, which gives a restart away.


def episode(trial: Trial) -> float:
    distance = any_distance(trial, NAME, BANDS)
    attempt = errands.kick(trial, errands.set_ball(trial, 1.0), trial.random.uniform(-0.3, 0.3), distance)
    rest = attempt.ball.to_local(trial.rig.resting_place())
    return rest.distance_to(Point(distance, 0.0)) + DUD_COST * (rest.length < DUD) + attempt.seconds + mishaps(trial)


TASK = Task((Stage(lambda motions: kick_knobs(motions, NAME), episode),), episodes=2 * BANDS)
