"""Chooses which roles of a formation a smaller team keeps.

It is a k-medoids problem: every role that is left out should stand near one that is kept, wherever the ball is. Two
more terms keep the team balanced between left and right, and its middle closed. All choices are tried.
"""

import itertools

import numpy as np

from basics.arrays import Floats

WIDTH_WEIGHT = 0.25  # without it, side backs are kept in place of centre backs, and the way to the goal is open


def choose_roles(positions: Floats, count: int) -> list[int]:
    """Return the indices of `count` roles, in rising order. The first role is the goalkeeper's, and always stays.

    `positions` is an array (samples, roles, 2), in metres.
    """
    field_players = positions[:, 1:]
    if count > field_players.shape[1] or not len(positions):
        return list(range(count))
    distances = np.linalg.norm(field_players[:, :, None] - field_players[:, None], axis=-1)
    mean_positions = field_players.mean(axis=0)

    def cost(kept: tuple[int, ...]) -> float:
        gap_to_a_kept_role = distances[:, :, kept].min(axis=2).mean()
        lopsidedness = _lopsidedness(mean_positions[list(kept)])
        width = np.abs(mean_positions[list(kept), 1]).mean()
        total = gap_to_a_kept_role + lopsidedness + WIDTH_WEIGHT * width
        return round(float(total), 6)  # so that every machine breaks ties alike

    best = min(itertools.combinations(range(field_players.shape[1]), count - 1), key=cost)
    return [0, *(index + 1 for index in best)]


def _lopsidedness(points: Floats) -> float:
    """Return the mean distance, in metres, from a point's mirror image on the other wing to the nearest point."""
    mirrored = points * (1.0, -1.0)
    return float(np.linalg.norm(mirrored[:, None] - points, axis=-1).min(axis=1).mean())
