"""The get-up tasks: fall over, get up, and walk off."""

import math
from functools import partial

from agents.motion.requests import Halt, Walk
from lab.optimiser.definition import Stage, Task
from lab.optimiser.nao.costs import has_hit_itself, is_recovering
from lab.optimiser.space import keyframe_knobs
from lab.rig.trial import Trial
from soccer.field import CYCLE
from soccer.nao import LEFT_FOOT, RIGHT_FOOT, TORSO

WALK_OFF_CYCLES = 40
STANDING_TORSO_HEIGHT = 0.33  # metres
SELF_COLLISION_COST = 5.0
FAILURE_COST = 9.0  # before the credit for how far the robot got
ROLLING_PATIENCE_SECONDS = 5.0


def get_up_episode(direction: float, trial: Trial) -> float:
    """Return the cost of a get-up, which grows with its time and with the unsteadiness afterwards.

    A failure costs more, the lower the robot stayed and the worse it ended.
    """
    _fall(trial, direction)
    began = trial.cycle
    while trial.fallen and not trial.motion.busy:
        trial.move(Halt(), get_up=True)
    trial.stumble(0.3)
    best_stance = 0.0
    while trial.motion.busy or trial.motion.handing_over:
        trial.move(Halt())
        best_stance = max(best_stance, _stance(trial))
    seconds = (trial.cycle - began) * CYCLE
    last_stance = _stance(trial)
    unsteadiness = 2 * math.hypot(*trial.body.up[:2]) + 0.3 * math.hypot(*trial.body.gyro)
    cycles_walked = _walk_off(trial)
    fouls = SELF_COLLISION_COST * has_hit_itself(trial)
    if cycles_walked == WALK_OFF_CYCLES:
        return 0.5 * seconds + min(unsteadiness, 2.0) + fouls
    credit = 2 * best_stance + 2 * last_stance + cycles_walked / WALK_OFF_CYCLES
    return FAILURE_COST - credit + 0.2 * seconds + fouls


def roll_over_episode(trial: Trial) -> float:
    """Return the seconds to roll from the left side to the front or the back and to get up, plus a cost for fouls."""
    trial.settle()
    trial.topple(math.pi / 2 + trial.random.uniform(-0.15, 0.15))
    began = trial.seconds
    while trial.seconds - began < ROLLING_PATIENCE_SECONDS and is_recovering(trial):
        trial.move(Halt(), get_up=True)
    return trial.seconds - began + 2 * min(trial.rig.self_collisions, 2)


def _fall(trial: Trial, direction: float) -> None:
    """Tip the robot over, roughly towards `direction`. One time in three it lies flat before it reacts."""
    trial.settle()
    trial.stumble(0.6, cycles=6)
    trial.topple(direction + trial.random.uniform(-1.4, 1.4))
    if trial.seed % 3 == 0:
        trial.rest(cycles=25)


def _walk_off(trial: Trial) -> int:
    """Walk off, and return for how many cycles the robot stays up."""
    request = Walk(*trial.random.normal((0.3, 0, 0), (0.4, 0.2, 1.5)).tolist())
    cycles = 0
    while cycles < WALK_OFF_CYCLES and not trial.fallen:
        trial.move(request)
        cycles += 1
    return cycles


def _stance(trial: Trial) -> float:
    """Return how well the robot stands: about 1 when upright over its feet, and 0 when lying."""
    positions = trial.body.positions
    upright = trial.body.up[2]
    height = min(positions[TORSO, 2] / STANDING_TORSO_HEIGHT, 1.0)
    off_balance = math.hypot(*positions[LEFT_FOOT, :2] + positions[RIGHT_FOOT, :2]) / 2
    return float(0.4 * upright + 0.6 * height - 3 * off_balance + 0.3 * (not trial.fallen))


def _get_up_task(name: str, direction: float) -> Task:
    return Task((Stage(partial(keyframe_knobs, name=name, degrees=15.0), partial(get_up_episode, direction)),))


FROM_FRONT = _get_up_task("get_up_front", 0.0)
FROM_BACK = _get_up_task("get_up_back", math.pi)
FROM_SIDE = Task((Stage(partial(keyframe_knobs, name="get_up_side", degrees=20.0), roll_over_episode),), episodes=3)
