"""A strong swing for the long kick, found with no ball. The `kick` task then makes it reliable.

A foot moves 10 cm in one step of the physics, so with a real ball nearly every change of the swing is a miss. Here the
cost is how far the instep would send a ball that lay just right, less how far that is from where the ball would be.
This changes smoothly. It needs the foot's pose in every cycle, which only the arena gives.
"""

import math

import numpy as np

from agents.motion.requests import LEFT, Halt, Kick, for_left_foot
from agents.nao.motion.kicks.base import WINDOW
from agents.nao.motion.kicks.keyframe import KeyframeKick
from basics.arrays import Floats
from comms.monitor.snapshot import PartPose
from lab.optimiser.task import Stage, Task
from lab.optimiser.tasks._kicking import kick_knobs
from lab.optimiser.tasks.kick import NAME, record_distance
from lab.rig.shots import landing_ankle, step_up, walk_on
from lab.rig.trial import Trial
from soccer.field import BALL_RADIUS, CYCLE
from soccer.geometry import Point, Pose, clamp
from soccer.nao import LEFT_FOOT, RIGHT_FOOT, robot_model

SUNK = 0.031  # from the foot's middle plane to the centre of a ball that is half sunk into the instep
EFFICIENCY = 0.85  # the foot gives way, and the ground holds the ball back
CLEARANCE = 0.012  # of the toes over the ground
NO_STRIKE = -40.0


def episode(trial: Trial) -> float:
    kick, foot = trial.settings.motions.get(NAME, KeyframeKick), step_up(trial)
    believed = for_left_foot(Pose(*(kick.spot + trial.random.uniform(-1, 1, 3) * WINDOW).tolist()), foot)
    ball = landing_ankle(trial).then(believed)
    parts, feet = (LEFT_FOOT, RIGHT_FOOT) if foot == LEFT else (RIGHT_FOOT, LEFT_FOOT), []
    trial.move(Kick(NAME, believed, 30.0))
    while trial.motion.busy:
        trial.move(Halt())
        feet.append([trial.rig.part(part) for part in parts])
    toes = robot_model(trial.rig.robot_type).sizes[LEFT_FOOT, 0] / 2
    moments = range(round(kick.plant_seconds / CYCLE), len(feet) - 1)
    worths = [_worth([pair[0] for pair in feet[k - 1 : k + 2]], feet[k][1], toes, ball) for k in moments]
    return 2 * walk_on(trial) - max(worths, default=NO_STRIKE)


def _worth(foot: list[PartPose], support: PartPose, toes: float, ball: Pose) -> float:
    """The distance for a contact in the middle one of three cycles, less penalties.

    ODE gives the ball the foot's next speed along the normal, and 0.8 of its last. Loft adds to the distance.
    """
    (_, _, height), forward, up = foot[1]
    if forward[2] > -0.2:
        return NO_STRIKE - forward[2]
    along = (BALL_RADIUS - height - SUNK * up[2]) / forward[2]
    before, centre, after = (_point(pose, clamp(along, 0.0, toes)) for pose in foot)
    launch = EFFICIENCY * np.dot(after - 0.2 * centre - 0.8 * before, up) / CYCLE * np.array(up)
    beside = Pose(*support.position[:2], support.heading).to_local(Point(*centre[:2]))
    tip = min(pose.position[2] + 0.08 * pose.forward[2] - 0.01 * pose.up[2] for pose in foot)
    wrong = max(along - toes + 0.005, 0.0) + max(CLEARANCE - tip, 0.0)
    wrong += max(min(0.11 - abs(beside.y), 0.16 - beside.x), 0.0)
    reach = math.copysign(math.hypot(*launch[:2]), np.dot(launch, up)) * (0.85 + 0.15 * launch[2])
    miss = ball.step_to(Pose(centre[0], centre[1], math.atan2(up[1], up[0])))
    return float(reach - 150 * wrong - 90 * miss.position.length - 10 * abs(miss.heading))


def _point(foot: PartPose, along: float) -> Floats:
    point: Floats = np.array([1.0, along, SUNK]) @ np.array(foot)
    return point


TASK = Task((Stage(lambda motions: kick_knobs(motions, NAME), episode),), finish=record_distance)
