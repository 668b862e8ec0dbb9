"""What the get-up tasks share: fall out of the walk, get up, walk off."""

import math

from agents.motion.requests import Halt, Play, Walk
from agents.motion.status import Posture
from lab.learning.t1.robots import Robots
from lab.optimiser.t1.knobs import keyframe_knobs
from lab.optimiser.task import Stage, Task
from lab.rig.t1_trial import Trial

FALLS = 40  # for each task. They are simulated once, so the first pose, which is held while falling, is not tuned.
WALK_OFF = 45  # cycles
TALL = 0.46  # a robot whose pelvis is as high as this is up


def get_up_task(name: str, posture: Posture, direction: float, motions: int = 1) -> Task:
    """`motions` is how many get-ups in a row it may take: from its side the robot first rolls over."""
    landings: dict[int, Robots] = {}

    def episode(trial: Trial) -> float:
        """Time, and unsteadiness at the end. A failure costs more, the lower it stayed and the worse it ended."""
        case = trial.seed % FALLS
        if case not in landings:
            landings[case] = _landing(trial, name, posture, direction, case)
        trial.robots.copy(landings[case])
        best = -1.0
        for _ in range(motions):
            while trial.fallen and not trial.motion.busy:
                trial.move_or_get_up(Halt())
            while trial.motion.busy:
                trial.move(Halt())
                best = max(best, _standing(trial))
        last, seconds, walked, unrest = _standing(trial), trial.seconds, 0, 0.0
        request = Walk(*trial.random.normal((0.5, 0, 0), (0.5, 0.2, 1.5)).tolist())
        while walked < WALK_OFF and not trial.fallen:
            trial.move(request)
            walked, unrest = walked + 1, unrest + (1 - trial.body.up[2]) + 3 * max(TALL - trial.body.pelvis[2], 0.0)
        if walked == WALK_OFF and trial.body.pelvis[2] > TALL and trial.body.up[2] > 0.9:
            return float(seconds + 0.1 * unrest - last)
        return 8.0 - 2 * best - 3 * last - walked / WALK_OFF + 0.3 * seconds

    return Task((Stage(lambda skills: keyframe_knobs(skills, name, first_pose=False), episode),), episodes=2)


def _landing(like: Trial, name: str, posture: Posture, direction: float, seed: int) -> Robots:
    """A robot that has just hit the ground in that posture."""
    while True:
        trial = Trial(like.skills, seed)
        request = Walk(*trial.random.normal(0, (0.8, 0.3, 1.0)).tolist())
        for _ in range(trial.random.integers(5, 30)):
            trial.move(request)
        trial.topple(direction + trial.random.uniform(-1.2, 1.2), trial.random.uniform(0.0, 1.5))
        trial.land(Play(name, hold=True))
        if trial.body.posture is posture:
            return trial.robots
        seed += FALLS


def _standing(trial: Trial) -> float:
    """About 1 when upright on flat feet and coming to rest over them, and below 0 when lying."""
    data, body = trial.robots.data, trial.body
    feet = [data.geom(name) for name in ("left_foot", "right_foot")]
    between = (feet[0].xpos + feet[1].xpos) / 2
    centre = data.subtree_com[1]
    off_feet = math.hypot(*centre[:2] + 0.1 * trial.robots.speeds[0, :2] - between[:2])
    flat = (feet[0].xmat[8] + feet[1].xmat[8]) / 2
    return float(0.3 * body.up[2] + 0.3 * flat + min(centre[2], 0.5) - 2.5 * off_feet - 2 * between[2])
