"""The particle filter's rounds. It rests while something else is sure of the pose, and starts again from that pose."""

import numpy as np

from agents.nao.world.dice import DICE, uniform
from agents.nao.world.particles import gather, move, resample, weigh, weighted_mean
from agents.nao.world.sensor_resetting import AVERAGES, HINTS, reset, share_to_reset
from agents.nao.world.sightings import SIGHTINGS
from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.poses import compose
from soccer.vectors import Vector, load, store

MONTE_CARLO = np.dtype(
    [
        ("dice", DICE),
        ("sightings", SIGHTINGS),
        ("averages", AVERAGES),
        ("hints", HINTS),
        ("step", np.float64, 3),  # the odometry that the particles have yet to follow
        ("resting", np.bool_),  # the particles are out of date, and all stand for `pose`
        ("pose", np.float64, 3),
        ("spread", np.float64),
    ],
    align=True,
)


@inner
def add_step(monte_carlo: Record, step: Vector) -> None:
    store(monte_carlo.step, compose(load(monte_carlo.step), step))


@inner
def rest_at(monte_carlo: Record, pose: Vector, spread: float) -> None:
    monte_carlo.resting, monte_carlo.spread = True, spread
    store(monte_carlo.pose, pose)
    store(monte_carlo.step, (0.0, 0.0, 0.0))


@inner
def filter_particles(monte_carlo: Record, particles: Floats) -> tuple[Vector, float]:
    """One round of Adaptive-MCL on the sightings. Gives the mean pose and the standard deviation of the position.

    Reset particles are weighed at once, so one view can be enough.
    """
    dice, sightings = monte_carlo.dice, monte_carlo.sightings
    if monte_carlo.resting:
        gather(particles, load(monte_carlo.pose), monte_carlo.spread, dice)
        monte_carlo.resting = False
    move(particles, load(monte_carlo.step), dice)
    store(monte_carlo.step, (0.0, 0.0, 0.0))
    share = share_to_reset(monte_carlo.averages, weigh(particles, sightings))
    if share > 0.0:
        reset(particles, share, sightings, monte_carlo.hints, dice)
        weigh(particles, sightings)
    estimate = weighted_mean(particles)
    resample(particles, uniform(dice))
    return estimate
