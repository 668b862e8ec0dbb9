"""What the get-up tasks share: fall over, get up, walk off."""

import math

from agents.motion.requests import Halt, Walk
from lab.optimiser.space import keyframe_knobs
from lab.optimiser.task import Stage, Task
from lab.rig.trial import Trial
from soccer.field import CYCLE
from soccer.nao import LEFT_FOOT, RIGHT_FOOT, TORSO

WALK_OFF = 40  # cycles


def get_up_task(name: str, direction: float) -> Task:
    def episode(trial: Trial) -> float:
        """Time, and unsteadiness at the end. A failure costs more, the lower it stayed and the worse it ended."""
        trial.settle()
        trial.stumble(0.6, cycles=6)
        trial.topple(direction + trial.random.uniform(-1.4, 1.4))
        if trial.seed % 3 == 0:  # it lies flat before it reacts
            trial.rest(25)
        began, best = trial.cycle, 0.0
        while trial.fallen and not trial.motion.busy:
            trial.move(Halt(), get_up=True)
        trial.stumble(0.3)
        while trial.motion.busy or trial.motion.handing_over:
            trial.move(Halt())
            best = max(best, _standing(trial))
        seconds, walked = (trial.cycle - began) * CYCLE, 0.0
        last, unrest = _standing(trial), 2 * math.hypot(*trial.body.up[:2]) + 0.3 * math.hypot(*trial.body.gyro)
        request = Walk(*trial.random.normal((0.3, 0, 0), (0.4, 0.2, 1.5)).tolist())
        while walked < WALK_OFF and not trial.fallen:
            trial.move(request)
            walked += 1
        fouls = 5.0 * min(trial.rig.self_collisions, 1)
        if walked == WALK_OFF:
            return 0.5 * seconds + min(unrest, 2.0) + fouls
        return 9.0 - 2 * best - 2 * last - walked / WALK_OFF + 0.2 * seconds + fouls

    return Task((Stage(lambda motions: keyframe_knobs(motions, name, 15.0), episode),), episodes=2)


def _standing(trial: Trial) -> float:
    """About 1 when upright over the feet, and 0 when lying."""
    positions = trial.body.positions
    off_feet = math.hypot(*positions[LEFT_FOOT, :2] + positions[RIGHT_FOOT, :2]) / 2
    return float(
        0.4 * trial.body.up[2] + 0.6 * min(positions[TORSO, 2] / 0.33, 1.0) - 3 * off_feet + 0.3 * (not trial.fallen)
    )
