"""The get-up tasks: fall out of the walk, get up, and walk off."""

import math
from functools import partial

from agents.motion.requests import Halt, Play, Walk
from agents.motion.status import Posture
from lab.learning.t1.robots import T1Robots
from lab.motions.t1.trial import Trial
from lab.optimiser.definition import Stage, Task
from lab.optimiser.space import keyframe_knobs

FALLS = 40  # for each task. They are simulated once, so the first pose, which is held while falling, is not tuned.
WALK_OFF_CYCLES = 45
STANDING_PELVIS_HEIGHT = 0.46  # metres
UPRIGHT = 0.9  # the cosine of the torso's tilt
FAILURE_COST = 8.0  # before the credit for how far the robot got


def get_up_task(name: str, posture: Posture, direction: float, motions: int = 1) -> Task:
    """Return the task of getting up from `posture` after a fall towards `direction`, in up to `motions` motions."""
    landings: dict[int, T1Robots] = {}

    def episode(trial: Trial) -> float:
        case = trial.seed % FALLS
        if case not in landings:
            landings[case] = _landing(trial, name, posture, direction, case)
        trial.robots.copy(landings[case])
        return _cost_of_getting_up(trial, motions)

    return Task((Stage(partial(keyframe_knobs, name=name, degrees=20.0, first_pose=False), episode),), episodes=2)


def _cost_of_getting_up(trial: Trial, motions: int) -> float:
    """Return the cost of a get-up, which grows with its time and with the unsteadiness afterwards.

    A failure costs more, the lower the robot stayed and the worse it ended.
    """
    best_stance = -1.0
    for _ in range(motions):
        while trial.fallen and not trial.motion.busy:
            trial.move_or_get_up(Halt())
        while trial.motion.busy:
            trial.move(Halt())
            best_stance = max(best_stance, _stance(trial))
    last_stance = _stance(trial)
    seconds = trial.seconds
    cycles_walked, unsteadiness = _walk_off(trial)
    is_up = trial.body.pelvis[2] > STANDING_PELVIS_HEIGHT and trial.body.up[2] > UPRIGHT
    if cycles_walked == WALK_OFF_CYCLES and is_up:
        return seconds + 0.1 * unsteadiness - last_stance
    credit = 2 * best_stance + 3 * last_stance + cycles_walked / WALK_OFF_CYCLES
    return FAILURE_COST - credit + 0.3 * seconds


def _walk_off(trial: Trial) -> tuple[int, float]:
    """Walk off. Return for how many cycles the robot stays up, and the sum over them of its tilt and its crouch."""
    request = Walk(*trial.random.normal((0.5, 0, 0), (0.5, 0.2, 1.5)).tolist())
    cycles = 0
    unsteadiness = 0.0
    while cycles < WALK_OFF_CYCLES and not trial.fallen:
        trial.move(request)
        tilt = 1 - trial.body.up[2]
        crouch = max(STANDING_PELVIS_HEIGHT - trial.body.pelvis[2], 0.0)
        unsteadiness += float(tilt + 3 * crouch)
        cycles += 1
    return cycles, unsteadiness


def _landing(like: Trial, name: str, posture: Posture, direction: float, seed: int) -> T1Robots:
    """Return a robot that has just hit the ground in that posture."""
    while True:
        trial = Trial(like.skills, seed)
        request = Walk(*trial.random.normal(0, (0.8, 0.3, 1.0)).tolist())
        for _ in range(trial.random.integers(5, 30)):
            trial.move(request)
        trial.topple(direction + trial.random.uniform(-1.2, 1.2), speed=trial.random.uniform(0.0, 1.5))
        trial.land(Play(name, hold=True))
        if trial.body.posture is posture:
            return trial.robots
        seed += FALLS


def _stance(trial: Trial) -> float:
    """Return how well the robot stands: about 1 when upright on flat feet and coming to rest, below 0 when lying."""
    data = trial.robots.data
    left, right = data.geom("left_foot"), data.geom("right_foot")
    between_feet = (left.xpos + right.xpos) / 2
    centre_of_mass = data.subtree_com[1]
    centre_soon = centre_of_mass[:2] + 0.1 * trial.robots.speeds[0, :2]  # in 0.1 s
    off_balance = math.hypot(*centre_soon - between_feet[:2])
    upright = trial.body.up[2]
    flat_feet = (left.xmat[8] + right.xmat[8]) / 2
    height = min(centre_of_mass[2], 0.5)
    feet_height = between_feet[2]
    return float(0.3 * upright + 0.3 * flat_feet + height - 2.5 * off_balance - 2 * feet_height)


FROM_FRONT = get_up_task("get_up_front", Posture.FRONT, 0.0)
FROM_BACK = get_up_task("get_up_back", Posture.BACK, math.pi)
FROM_SIDE = get_up_task("get_up_side", Posture.LEFT, math.pi / 2, motions=2)  # the robot first rolls over
