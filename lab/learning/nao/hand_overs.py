"""Moments at which one learned skill hands the body to another. Each store is filled by playing the first skill."""

import math
from collections.abc import Iterator
from typing import TypeVar

import numpy as np

from agents.nao.skills.kick import KICK_CYCLES
from agents.nao.skills.run import RUN
from agents.nao.skills.settings import Networks
from agents.nao.skills.stride import PHASES
from agents.neural.network import Network
from basics.arrays import Bools, Ints
from basics.errors import UserError
from lab.learning.inference import batched
from lab.learning.nao.approach_task import ApproachTask
from lab.learning.nao.kick_judge import KickJudge
from lab.learning.nao.kick_task import KickTask, lighter_feet
from lab.learning.nao.robots import NaoRobots
from lab.learning.nao.run_task import RunTask
from lab.learning.nao.starts import Starts
from lab.learning.nao.task import NaoTask
from lab.learning.vectors import lengths_of

T = TypeVar("T", bound=NaoTask)

_MOST_SCOUTS = 192  # The robots that fill a store.
_STARTS_PER_ROBOT = 24  # A store holds so many moments for each robot that will begin from it.
_MOST_STARTS = 8000
_MOST_STEPS = 4000  # A network that has not filled the store by then never will.
_JUDGED_BATCHES = 50  # Each scout makes so many kicks for a judge to learn from.
_STRIDES_APART = 5  # Steps of the run between two moments that are kept of one robot.


def strides_of(network: Network, task: NaoTask, fastest: float = math.inf) -> Starts:
    """Return moments between two steps of robots that follow orders with that network, at up to `fastest` m/s."""
    scouts = _scouts(RunTask, task)
    scouts.orders.fastest = fastest
    starts = _empty_store(task)
    for step, ended in enumerate(_play(scouts, network.with_inputs(RUN.inputs), starts), 1):
        if step > _STRIDES_APART * PHASES and step % (_STRIDES_APART * PHASES) < PHASES:
            chosen = np.flatnonzero(~ended & (scouts.strides["cycle"] == 0) & (lengths_of(scouts.velocity) < fastest))
            starts.add(scouts.robots, chosen, scouts.swing_feet[chosen])
    return starts if starts.count else scouts.walking_starts


def ends_of_approaches(networks: Networks, task: NaoTask) -> Starts:
    """Return moments at which the approach hands over to the kick, each with its ball and direction."""
    if networks.approach is None:
        raise UserError("The kick takes over from an approach, and the configuration names none for this robot type.")
    starts = _empty_store(task)

    class Scouts(ApproachTask):
        approach_share = 1.0
        runner_share = 0.0
        rival_share = 0.0
        push_seconds = 10.0

        def end_approaches(self, chosen: Ints) -> None:
            ready = chosen[self.ready[chosen]]
            starts.add(self.robots, ready, self.swing_feet[ready])
            super().end_approaches(chosen)

    for _ in _play(_scouts(Scouts, task), networks.approach, starts):
        pass
    if starts.count == 0:
        raise UserError("The approach never ends a step where the kick can begin. Train the approach further.")
    return starts


def ends_of_kicks(networks: Networks, task: NaoTask) -> Starts:
    """Return moments at which the kick hands back to the run."""
    if networks.kick is None:
        raise UserError("after_kick_share needs a kick to practise with, and there is none for this robot type.")
    starts = _empty_store(task)

    class Scouts(KickTask):
        def hand_back(self) -> None:
            chosen = np.flatnonzero(~self.robots.failed)
            self.robots.remove_ball(chosen)
            starts.add(self.robots, chosen, lighter_feet(self.robots)[chosen])

    scouts = _scouts(Scouts, task)
    scouts.meet(networks)
    for step, _ in enumerate(_play(scouts, networks.kick, starts), 1):
        if step == KICK_CYCLES and starts.count == 0:
            raise UserError("Every kick ends in a fall. Train the kick further.")
    return starts


def judge_of_kicks(networks: Networks, task: NaoTask) -> KickJudge:
    """Play many kicks from the approach's hand-overs, as far as each can go, and fit a judge to them."""
    if networks.kick is None:
        raise UserError("kick_promise needs a kick to practise with, and there is none for this robot type.")

    class Scouts(KickTask):
        chosen_share = 0.0

    scouts = _scouts(Scouts, task)
    scouts.meet(networks)
    policy = batched(networks.kick)
    inputs = []
    scores = []
    for _ in range(_JUDGED_BATCHES):
        scouts.begin(np.arange(scouts.count))
        inputs.append(scouts.observe())
        for _ in range(KICK_CYCLES):
            scouts.step(policy(scouts.observe()))
        scores.append(scouts.scores)
    return KickJudge(np.vstack(inputs), np.concatenate(scores))


def _scouts(kind: type[T], task: NaoTask) -> T:
    robots = NaoRobots(min(max(task.count, 16), _MOST_SCOUTS), task.robots.robot_type, exact=task.robots.exact)
    scouts = kind(robots, task.motions)
    if isinstance(scouts, RunTask) and isinstance(task, RunTask):
        scouts.walking_starts = task.walking_starts
    return scouts


def _empty_store(task: NaoTask) -> Starts:
    return Starts(min(_STARTS_PER_ROBOT * task.count, _MOST_STARTS), task.robots.robot_type)


def _play(scouts: NaoTask, network: Network, starts: Starts) -> Iterator[Bools]:
    """Play the task until the store is full. After each step, yield whose episode has ended."""
    policy = batched(network)
    scouts.begin(np.arange(scouts.count))
    for _ in range(_MOST_STEPS):
        ended = scouts.step(policy(scouts.observe()))[1]
        yield ended
        if starts.is_full:
            return
        scouts.interrupt()
        if ended.any():
            scouts.begin(np.flatnonzero(ended))
        scouts.noted.clear()
