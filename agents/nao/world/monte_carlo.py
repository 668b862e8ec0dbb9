"""One round of the particle filter: move, weigh, reset and resample.

The filter rests while the least-squares refinement is sure of the pose. When it is needed again, its particles start
from the last such pose.
"""

import numpy as np

from agents.nao.world.particles import gather, move, resample, weigh, weighted_mean
from agents.nao.world.rng import RNG, uniform
from agents.nao.world.sensor_resetting import AVERAGES, HINTS, reset, share_to_reset
from agents.nao.world.sightings import SIGHTINGS
from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.poses import compose
from soccer.vectors import Vector, load, store

MONTE_CARLO = np.dtype(
    [
        ("rng", RNG),
        ("sightings", SIGHTINGS),
        ("averages", AVERAGES),
        ("hints", HINTS),
        ("step", np.float64, 3),  # the odometry that the particles have not yet been moved by
        ("resting", np.bool_),  # whether the particles are out of date, and `pose` stands for them all
        ("pose", np.float64, 3),  # x, y and heading in the team's frame
        ("spread", np.float64),  # m; the standard deviation of that position
    ],
    align=True,
)


@inner
def add_step(monte_carlo: Record, step: Vector) -> None:
    """Add one cycle's odometry to the move that the particles will make in their next round."""
    store(monte_carlo.step, compose(load(monte_carlo.step), step))


@inner
def rest_at(monte_carlo: Record, pose: Vector, spread: float) -> None:
    """Let the filter rest, because the pose is known to within `spread` metres."""
    monte_carlo.resting = True
    monte_carlo.spread = spread
    store(monte_carlo.pose, pose)
    store(monte_carlo.step, (0.0, 0.0, 0.0))


@inner
def filter_particles(monte_carlo: Record, particles: Floats) -> tuple[Vector, float]:
    """Run one round of adaptive MCL. Return the mean pose, and the position's standard deviation.

    Particles that are reset are weighed at once, so one view can be enough to find the robot.
    """
    rng, sightings = monte_carlo.rng, monte_carlo.sightings
    if monte_carlo.resting:
        gather(particles, load(monte_carlo.pose), monte_carlo.spread, rng)
        monte_carlo.resting = False
    move(particles, load(monte_carlo.step), rng)
    store(monte_carlo.step, (0.0, 0.0, 0.0))
    share = share_to_reset(monte_carlo.averages, weigh(particles, sightings))
    if share > 0.0:
        reset(particles, share, sightings, monte_carlo.hints, rng)
        weigh(particles, sightings)
    estimate = weighted_mean(particles)
    resample(particles, uniform(rng))
    return estimate
