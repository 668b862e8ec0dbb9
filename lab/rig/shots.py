"""One kick of a NAO from standing: it steps up to a ball anywhere in the kick's window, kicks, and walks on."""

import math
from typing import NamedTuple

from agents.motion.requests import LEFT, Gait, Halt, Kick, Walk, for_left_foot
from agents.nao.motion.kicks.base import WINDOW, KickFile
from lab.rig.trial import Trial
from soccer.field import BALL_RADIUS, CYCLE
from soccer.geometry import Point, Pose
from soccer.nao import LEFT_FOOT, RIGHT_FOOT

SIGHT_ERROR = (0.003, 0.003, 0.01)  # m, m and rad: the standard deviation of the ball's pose as the player believes it
WALK_ON_CYCLES = 20
_BALL_AT_REST = 0.1  # m; a ball this near its first place has not been kicked yet


class Shot(NamedTuple):
    rest: Point  # m; where the ball stopped, from where it lay, with x along the aim
    seconds: float  # until the ball moved
    mishaps: float  # the cost that `walk_on` gives for falls and fouls


def shoot(trial: Trial, name: str, distance: float) -> Shot:
    """Play the kick `name`. The ball is put in front of the stepping robot, which saves the time of an approach."""
    kick = trial.settings.motions.get(name, KickFile)
    foot = step_up(trial)
    believed = kick.spot + trial.random.uniform(-1, 1, 3) * WINDOW
    true = Pose(*trial.random.normal(believed, SIGHT_ERROR).tolist())
    ball = landing_ankle(trial).then(for_left_foot(true, foot))
    trial.rig.place_ball((ball.x, ball.y, BALL_RADIUS))

    trial.move(Kick(name, for_left_foot(Pose(*believed.tolist()), foot), distance))
    cycles_until_moved = 1
    while trial.motion.busy:
        trial.move(Halt())
        cycles_until_moved += math.dist(trial.rig.ball[:2], ball[:2]) < _BALL_AT_REST
    mishaps = walk_on(trial)
    return Shot(ball.to_local(trial.rig.resting_place()), cycles_until_moved * CYCLE, mishaps)


def random_walk(trial: Trial, forward: float, spreads: tuple[float, float, float]) -> Walk:
    """Return an order for the circle gait, scattered round the speed `forward`, in m/s."""
    x, y, turn = trial.random.normal((forward, 0, 0), spreads).tolist()
    return Walk(x, y, turn, Gait.CIRCLE)


def step_up(trial: Trial) -> int:
    """Take a few slowing steps, as at the end of an approach, and return the foot that lands last."""
    trial.settle()
    for scale in (0.7, 0.3, 0.15) if trial.seed % 2 else (0.5, 0.15):
        request = random_walk(trial, 0.25 * scale, (0.15 * scale, 0.15 * scale, 0.6 * scale))
        trial.move(request)
        while not trial.motion.walk.between_steps:
            trial.move(request)
    return trial.motion.walk.landing_foot


def walk_on(trial: Trial) -> float:
    """Walk on after a kick, and return a cost for falling, for a self-collision, and for being tilted."""
    trial.settle()
    tilt = math.hypot(*trial.body.up[:2])
    cycles_up = 0
    while cycles_up < WALK_ON_CYCLES and not trial.fallen:
        trial.move(Walk(0.3, 0.0, 0.0, Gait.CIRCLE))
        cycles_up += 1
    fall_cost = trial.fallen * (2 - cycles_up / WALK_ON_CYCLES) / 2  # from 1 for a fall at once, to 0.5 for a late one
    foul_cost = 2 * min(trial.rig.self_collisions, 1)
    tilt_cost = min(tilt, 0.5) / 2
    return fall_cost + foul_cost + tilt_cost


def landing_ankle(trial: Trial) -> Pose:
    """Return where on the field the swinging foot will land: the step that the player plans, from its true stance."""
    support = RIGHT_FOOT if trial.motion.walk.landing_foot == LEFT else LEFT_FOOT
    x, y, _ = trial.body.positions[support].tolist()
    forward_x, forward_y, _ = trial.body.rotations[support, :, 0].tolist()
    believed_support = Pose(x, y, math.atan2(forward_y, forward_x))
    planned_step = believed_support.step_to(trial.motion.walk.end_of_step(trial.body)[1])
    true_support = trial.rig.part(support)
    return Pose(*true_support.position[:2], true_support.heading).then(planned_step)
