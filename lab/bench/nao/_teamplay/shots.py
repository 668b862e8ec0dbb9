"""Shots at our goalkeeper, of which a match has too few to measure. Each is one trial of a drill."""

import math
from collections.abc import Iterator
from itertools import islice
from random import Random

from arena.simulation import Simulation
from basics.progress import progress
from lab.drills.drill_file import BallStart, DrillFile, Success
from lab.drills.trial import play_trial
from soccer.competitions import SIMSPARK
from soccer.field import BALL_RADIUS, CYCLE, GOAL_HALF_WIDTH, GOAL_HEIGHT, GOALKEEPER, HALF_LENGTH
from soccer.geometry import Point
from strategy.goalkeeping import guarding_position
from team.settings.config import TeamConfig

SHOT_DISTANCE = 6.0  # metres from the middle of the goal
SHOT_SPEEDS = (6.5, 10.0)  # m/s: from one that just rolls in to a long kick
SHOT_SECONDS = 4.0
MAX_ELEVATION = math.radians(20)
MAX_ANGLE = math.radians(45)  # between the shot and the long axis of the field


def shots_kept_out(config: TeamConfig, shots: int, seed: int) -> float:
    """Return the share of shots on target that do not go in. The goalkeeper begins at its place for that ball.

    `config` is set for a shoot-out, so that the goalkeeper keeps goal though it is alone.
    """
    kept = 0
    with progress("Shots", shots) as advance:
        for trial, ball in enumerate(islice(_shots_on_target(Random(seed)), shots), 1):
            keeper = guarding_position(Point(*ball.at), SIMSPARK.field, config.file.tactics.settings.keeper.depth)
            drill = DrillFile(
                seconds=SHOT_SECONDS, ball=ball, ours={GOALKEEPER: keeper}, success=Success.NO_GOAL_AGAINST
            )
            kept += play_trial(drill, config, config, seed, trial).success
            advance()
    return kept / shots


def _shots_on_target(random: Random) -> Iterator[BallStart]:
    """Yield shots that are spread evenly over the goal's width, and that go in on an empty field."""
    simulation = Simulation(vision=False)
    goal = SIMSPARK.field.our_goal
    while True:
        place = goal.moved(random.uniform(-MAX_ANGLE, MAX_ANGLE), SHOT_DISTANCE)
        aim = Point(goal.x, random.uniform(-GOAL_HALF_WIDTH, GOAL_HALF_WIDTH))
        speed = random.uniform(*SHOT_SPEEDS)
        elevation = random.uniform(0, MAX_ELEVATION)
        along_ground = Point(0.0, 0.0).moved(place.bearing_to(aim), speed * math.cos(elevation))
        ball = BallStart(at=place, velocity=(*along_ground, speed * math.sin(elevation)))
        if _goes_in(simulation, ball):
            yield ball


def _goes_in(simulation: Simulation, ball: BallStart) -> bool:
    simulation.place_ball((*ball.at, BALL_RADIUS), ball.velocity)
    for _ in range(round(SHOT_SECONDS / CYCLE)):
        simulation.world.step()
        x, y, z = simulation.ball
        if x < -HALF_LENGTH:
            return abs(y) < GOAL_HALF_WIDTH and z < GOAL_HEIGHT
    return False
