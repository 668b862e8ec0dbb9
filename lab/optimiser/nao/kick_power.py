"""A strong swing for the long kick, found with no ball. The `kick` task then makes it reliable.

A foot moves 10 cm in one step of the physics, so with a real ball nearly every change of the swing is a miss. Here the
cost is how far the instep would send a ball that lay just right, less how far that is from where the ball would be.
This changes smoothly. It needs the foot's pose in every cycle, which only the arena gives.

`POWER` tunes the whole kick. `SPOT` tunes only where ball and support foot go, which is few numbers, and quick.
"""

import math
from functools import partial

import numpy as np

from agents.motion.requests import LEFT, Halt, Kick, for_left_foot
from agents.nao.motion.kicks.base import WINDOW
from agents.nao.motion.kicks.keyframe import KeyframeKick
from agents.nao.motion.library import Motions
from basics.arrays import Floats
from comms.monitor.snapshot import PartPose
from lab.optimiser.definition import Stage, Task
from lab.optimiser.nao.kicks import AS_FAR_AS_IT_GOES, LONG_KICK, kick_knobs, record_distance
from lab.optimiser.space import Knob, parameter_knobs
from lab.rig.shots import landing_ankle, step_up, walk_on
from lab.rig.trial import Trial
from soccer.field import BALL_RADIUS, CYCLE
from soccer.geometry import Point, Pose, clamp
from soccer.nao import LEFT_FOOT, RIGHT_FOOT, robot_model

BALL_ABOVE_FOOT = 0.031  # metres from the foot's middle plane to the centre of a ball half sunk into the instep
EFFICIENCY = 0.85  # the foot gives way, and the ground holds the ball back
TOE_CLEARANCE = 0.012  # metres over the ground
LEAST_TOE_DROP = 0.2  # the sine of the angle by which the foot must point down for the instep to meet a ball
WORTH_OF_NO_STRIKE = -40.0
# Worths are in metres of the ball's flight.
COST_PER_METRE_IMPOSSIBLE = 150.0
COST_PER_METRE_OFF_BALL = 90.0
COST_PER_RADIAN_OFF_AIM = 10.0


def episode(trial: Trial) -> float:
    kick = trial.settings.motions.get(LONG_KICK, KeyframeKick)
    foot = step_up(trial)
    believed = for_left_foot(Pose(*(kick.spot + trial.random.uniform(-1, 1, 3) * WINDOW).tolist()), foot)
    ball = landing_ankle(trial).then(believed)
    kicking_part, support_part = (LEFT_FOOT, RIGHT_FOOT) if foot == LEFT else (RIGHT_FOOT, LEFT_FOOT)
    swing, support = [], []
    trial.move(Kick(LONG_KICK, believed, AS_FAR_AS_IT_GOES))
    while trial.motion.busy:
        trial.move(Halt())
        swing.append(trial.rig.part(kicking_part))
        support.append(trial.rig.part(support_part))
    half_foot_length = robot_model(trial.rig.robot_type).sizes[LEFT_FOOT, 0] / 2
    cycles = range(round(kick.plant_seconds / CYCLE), len(swing) - 1)
    worths = [_worth(swing[cycle - 1 : cycle + 2], support[cycle], half_foot_length, ball) for cycle in cycles]
    return 2 * walk_on(trial) - max(worths, default=WORTH_OF_NO_STRIKE)


def _worth(foot: list[PartPose], support: PartPose, half_foot_length: float, ball: Pose) -> float:
    """Return how far a contact in the middle one of three cycles would send the ball, less penalties."""
    (_, _, height), forward, up = foot[1]
    if forward[2] > -LEAST_TOE_DROP:
        return WORTH_OF_NO_STRIKE - forward[2]
    along_foot = (BALL_RADIUS - height - BALL_ABOVE_FOOT * up[2]) / forward[2]  # where it meets a ball on the ground
    path = [_ball_on_instep(pose, clamp(along_foot, 0.0, half_foot_length)) for pose in foot]
    contact = Point(*path[1][:2])
    beyond_toes = max(along_foot - half_foot_length + 0.005, 0.0)
    impossible = beyond_toes + _toes_in_ground(foot) + _support_in_ball(support, contact)
    miss = ball.step_to(Pose(*contact, math.atan2(up[1], up[0])))
    return float(
        _flight(path, np.array(up))
        - COST_PER_METRE_IMPOSSIBLE * impossible
        - COST_PER_METRE_OFF_BALL * miss.position.length
        - COST_PER_RADIAN_OFF_AIM * abs(miss.heading)
    )


def _flight(path: list[Floats], normal: Floats) -> float:
    """Estimate the metres that the ball goes, if the point that meets it has this path over three cycles.

    ODE gives the ball the foot's next speed along the normal, and 0.8 of its last. Loft adds to the distance.
    """
    before, now, after = path
    speed = EFFICIENCY * np.dot(after - 0.2 * now - 0.8 * before, normal) / CYCLE
    launch = speed * normal
    return float(math.copysign(math.hypot(*launch[:2]), speed) * (0.85 + 0.15 * launch[2]))


def _ball_on_instep(foot: PartPose, along_foot: float) -> Floats:
    """Return the centre of a ball that lies on the instep, `along_foot` metres ahead of the foot's centre."""
    centre: Floats = np.array([1.0, along_foot, BALL_ABOVE_FOOT]) @ np.array(foot)
    return centre


def _toes_in_ground(foot: list[PartPose]) -> float:
    """Return by how many metres the toes come too near to the ground."""
    lowest_tip = min(pose.position[2] + 0.08 * pose.forward[2] - 0.01 * pose.up[2] for pose in foot)
    return max(TOE_CLEARANCE - lowest_tip, 0.0)


def _support_in_ball(support: PartPose, ball: Point) -> float:
    """Return by how many metres a ball at that place would be too near to the support foot."""
    ahead, aside = Pose(*support.position[:2], support.heading).to_local(ball)
    return max(min(0.11 - abs(aside), 0.16 - ahead), 0.0)


def _spot_knobs(motions: Motions) -> list[Knob]:
    return parameter_knobs(KeyframeKick, [(LONG_KICK,)], lambda name: not name.endswith(("seconds", "per_metre")))


POWER = Task((Stage(partial(kick_knobs, LONG_KICK), episode),), finish=record_distance)
SPOT = Task((Stage(_spot_knobs, episode),), episodes=4, finish=record_distance)
