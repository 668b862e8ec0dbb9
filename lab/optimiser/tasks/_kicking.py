"""What the kick tasks share: step up to a ball that lies anywhere in the kick's window, kick it, walk on."""

import math
from typing import NamedTuple

from agents.motion.requests import LEFT, Gait, Halt, Kick, Walk, for_left_foot
from agents.nao.motion.kicks.base import WINDOW, KickFile
from agents.nao.motion.library import Motions
from lab.optimiser.space import Knob, keyframe_knobs, parameter_knobs
from lab.optimiser.task import Stage, Task
from lab.optimiser.tasks._walking import random_walk
from lab.rig.trial import Trial
from soccer.field import BALL_RADIUS, CYCLE
from soccer.geometry import Point, Pose
from soccer.nao import LEFT_FOOT, RIGHT_FOOT

SIGHT_ERROR = (0.003, 0.003, 0.01)  # of the ball's pose as the player believes it
WALK_ON = 20  # cycles


class Shot(NamedTuple):
    rest: Point  # where the ball stopped, from where it lay, with x along the aim
    seconds: float  # until it moved
    mishaps: float  # a fall, sooner or later, and fouls


def kick_knobs(motions: Motions, name: str) -> list[Knob]:
    kick = motions.files[name]
    return parameter_knobs(type(kick), [(name,)]) + (
        keyframe_knobs(motions, name, 8) if hasattr(kick, "frames") else []
    )


def step_up(trial: Trial) -> int:
    """A few slowing steps, as at the end of an approach. Returns the foot that lands last."""
    trial.settle()
    for scale in (0.7, 0.3, 0.15) if trial.seed % 2 else (0.5, 0.15):
        request = random_walk(trial, 0.25 * scale, (0.15 * scale, 0.15 * scale, 0.6 * scale))
        trial.move(request)
        while not trial.motion.walk.between_steps:
            trial.move(request)
    return trial.motion.walk.landing_foot


def shoot(trial: Trial, name: str, distance: float) -> Shot:
    """The ball is put in front of the stepping robot, which saves the time of an approach."""
    kick, random, foot = trial.settings.motions.get(name, KickFile), trial.random, step_up(trial)
    believed = kick.spot + random.uniform(-1, 1, 3) * WINDOW
    ball = landing_ankle(trial).then(for_left_foot(Pose(*random.normal(believed, SIGHT_ERROR).tolist()), foot))
    trial.rig.place_ball((ball.x, ball.y, BALL_RADIUS))
    trial.move(Kick(name, for_left_foot(Pose(*believed.tolist()), foot), distance))
    waited = 1
    while trial.motion.busy:
        trial.move(Halt())
        waited += math.dist(trial.rig.ball[:2], ball[:2]) < 0.1
    mishaps = walk_on(trial)
    return Shot(ball.to_local(trial.rig.resting_place()), waited * CYCLE, mishaps)


def walk_on(trial: Trial) -> float:
    """Up to 1 for a fall, the sooner the more; 2 for a self-collision; and a little for being tilted."""
    trial.settle()
    tilt, stayed_up = math.hypot(*trial.body.up[:2]), 0
    while stayed_up < WALK_ON and not trial.fallen:
        trial.move(Walk(0.3, 0.0, 0.0, Gait.CIRCLE))
        stayed_up += 1
    return trial.fallen * (2 - stayed_up / WALK_ON) / 2 + 2 * min(trial.rig.self_collisions, 1) + min(tilt, 0.5) / 2


def landing_ankle(trial: Trial) -> Pose:
    """On the field: as the player expects it, from where its support foot truly is."""
    support = RIGHT_FOOT if trial.motion.walk.landing_foot == LEFT else LEFT_FOOT
    body = trial.body
    (x, y, _), (forward_x, forward_y, _) = body.positions[support].tolist(), body.rotations[support, :, 0].tolist()
    felt = Pose(x, y, math.atan2(forward_y, forward_x))
    true = trial.rig.part(support)
    return Pose(*true.position[:2], true.heading).then(felt.step_to(trial.motion.walk.end_of_step(body)[1]))


def any_distance(trial: Trial, name: str, bands: int) -> float:
    """Within the kick's range. Consecutive seeds take its bands in turn."""
    kick = trial.settings.motions.get(name, KickFile)
    return kick.shortest + (kick.longest - kick.shortest) * (trial.seed % bands + trial.random.random()) / bands


def aiming_task(name: str) -> Task:
    """The miss of a kick that is asked for any distance in its range."""

    def episode(trial: Trial) -> float:
        distance = any_distance(trial, name, bands=5)
        shot = shoot(trial, name, distance)
        return shot.rest.distance_to(Point(distance, 0.0)) + shot.seconds + 1.5 * shot.mishaps

    return Task((Stage(lambda motions: kick_knobs(motions, name), episode),), episodes=5)
