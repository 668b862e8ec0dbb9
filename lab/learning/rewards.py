"""Weighing and summing the terms of a task's reward."""

import inspect
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from basics.arrays import Floats
from basics.errors import UserError
from lab.learning.task import Task


class Term(NamedTuple):
    name: str
    weight: float
    meaning: str


def terms_of(task: type[Task]) -> list[Term]:
    """Return the table of a task's reward. Raises UserError if a term has no method."""
    terms = []
    for name, weight in task.rewards.items():
        method = getattr(task, f"reward_{name}", None)
        if method is None:
            raise UserError(f"The task's `rewards` has '{name}', so it needs a method reward_{name}.")
        summary = (inspect.getdoc(method) or "").partition("\n\n")[0]
        terms.append(Term(name, weight, " ".join(summary.split())))
    return terms


def weigh(terms: Mapping[str, Floats], weights: Mapping[str, float], count: int) -> Floats:
    """Return each term's share of each robot's reward, with a row for each of the `weights`."""
    shares = np.zeros((len(weights), count))
    for row, (name, weight) in enumerate(weights.items()):
        if name in terms:
            if np.shape(terms[name]) not in ((), (count,)):
                shape = np.shape(terms[name])
                raise UserError(f"reward_{name} must return one number for each of the {count} robots, not {shape}.")
            shares[row] = terms[name]
            shares[row] *= -weight if name.endswith("_cost") else weight
    if not np.isfinite(shares).all():
        row, robot = np.argwhere(~np.isfinite(shares))[0]
        raise UserError(f"The reward's term '{list(weights)[row]}' is {shares[row, robot]} for robot {robot}.")
    return shares


def checked(rewards: Floats, count: int) -> Floats:
    """Return the whole rewards that a task's own `step` gave, if they are fit to learn from."""
    rewards = np.asarray(rewards, float)
    if rewards.shape != (count,):
        raise UserError(f"`step` must return a reward for each of the {count} robots, not an array of {rewards.shape}.")
    if not np.isfinite(rewards).all():
        robot = np.flatnonzero(~np.isfinite(rewards))[0]
        raise UserError(f"The reward that the task's `step` returned is {rewards[robot]} for robot {robot}.")
    return rewards
