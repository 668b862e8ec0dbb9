"""A strong swing for the long kick, from nearly the same start each time. The `kick` task then makes it reliable.

Contact happens within one 20 ms step, so with every start different the search cannot tell a good swing from luck.
"""

from lab.optimiser.task import Stage, Task
from lab.optimiser.tasks._kicking import kick_knobs, shoot
from lab.optimiser.tasks.kick import NAME, record_distance
from lab.rig.trial import Trial


def episode(trial: Trial) -> float:
    shot = shoot(trial, NAME, 30.0, variety=0.2)
    return -shot.rest.x + 0.3 * abs(shot.rest.y) - 3 * min(shot.rise, 1.0) + 1.0 * shot.mishaps


TASK = Task((Stage(lambda motions: kick_knobs(motions, NAME), episode),), episodes=1, finish=record_distance)
