"""Learning the approach to the long kick: to end a step with the support foot beside the untouched ball.

It is rewarded for how well that step fits, and not for the ball's flight, which is too noisy to learn from. The same
network goes on practising the strike and the run, so that a player can change between the three at any step.
"""

from collections.abc import Mapping
from typing import ClassVar, cast

import numpy as np

from agents.nao.motion.library import Motions
from agents.nao.skills.run import RUN
from agents.nao.skills.settings import Networks
from agents.nao.skills.shipped import ApproachSkill
from agents.nao.skills.strike import APPROACH_LENGTH, STRIKE
from basics.arrays import Bools, Floats, Ints
from lab.learning.nao.robots import NaoRobots
from lab.learning.nao.strike_task import StrikeTask

_BRUSH_IMPULSE = 0.2  # m/s. A step that changes the ball's velocity by more has touched it.
_HALF_FIT = 1.5  # A step with this misfit earns half of the reward for fitting.


class ApproachTask(StrikeTask):
    skill = ApproachSkill
    also_trains = (RUN, STRIKE)
    rewards: ClassVar[Mapping[str, float]] = {
        **StrikeTask.rewards,
        "fit": 40.0,
        "ready": 25.0,
        "kick_promise": 0.0,
        "brush_cost": 8.0,
    }

    approach_share: ClassVar[float] = 0.6  # This share of the balls is approached, and the rest are struck.

    def __init__(self, robots: NaoRobots, motions: Motions) -> None:
        super().__init__(robots, motions)
        self.approaching = np.zeros(self.count, bool)
        self.ready = np.zeros(self.count, bool)  # The last step ended where the kick can take over.
        self.brushed = np.zeros(self.count, bool)
        self._best_fit = np.zeros(self.count)  # of this attempt's steps, from 0 to 1
        self._best_fit_before = np.zeros(self.count)

    def meet(self, networks: Networks) -> None:
        from lab.learning.nao.hand_overs import judge_of_kicks  # That module plays this task, so it imports this one.

        super().meet(networks)
        if self.rewards["kick_promise"]:
            self._judge = judge_of_kicks(networks, self)

    @property
    def striking(self) -> Bools:
        return np.asarray(self.chasing & ~self.approaching)

    def ask(self, chosen: Ints, headings: Floats) -> None:
        super().ask(chosen, headings)
        self.approaching[chosen] = self.rng.random(len(chosen)) < self.approach_share
        self._best_fit[chosen] = 0.0
        self.robots.senses.kick_length[chosen[self.approaching[chosen]]] = APPROACH_LENGTH

    def after_step(self) -> None:
        super().after_step()
        self.approaching &= self.chasing
        self.brushed = self.approaching & (self.ball_impulse > _BRUSH_IMPULSE)
        self.touched |= self.brushed
        counts = self.approaching & self.upright & ~self.brushed & (self.strides["cycle"] == 0)
        misfits = np.where(counts, cast(ApproachSkill, self.skills.skill).misfits(self.robots.senses), np.inf)
        self._best_fit_before = self._best_fit
        self._best_fit = np.maximum(self._best_fit, 1 / (1 + (misfits / _HALF_FIT) ** 2))
        self.ready = misfits < 1
        self.note("approaches that end ready", self.ready[self.ready | self.brushed])
        self.note("seconds until ready", self.attempt_seconds[self.ready])
        self.note("misfit when ready", misfits[self.ready])
        self.note("seconds until a strike", self.attempt_seconds[self._has_just_touched])

    def step(self, actions: Floats) -> tuple[Floats | dict[str, Floats], Bools]:
        """No kick follows here. When the attempt is over, the ball is taken away and the robot runs on."""
        outcome = super().step(actions)
        over = np.flatnonzero(self.ready | self.brushed)
        if len(over):
            self.end_approaches(over)
        return outcome

    def end_approaches(self, chosen: Ints) -> None:
        self.run_on(chosen)
        self.robots.remove_ball(chosen)
        self.robots.remove_rival(chosen)
        self.tell_orders()

    def kinds(self) -> Ints:
        """3 stands for approaching a ball."""
        return np.where(self.approaching & self.chasing, 3, super().kinds())

    def reward_fit(self) -> Floats:
        """How much better this step has ended than the attempt's best so far, from 0 to 1."""
        return self._best_fit - self._best_fit_before

    def reward_ready(self) -> Floats:
        """1 for ending a step where the kick can take over."""
        return 1.0 * self.ready

    def reward_kick_promise(self) -> Floats:
        """The useful metres that the kick is expected to make from there. It needs a kick to practise with."""
        promises = np.zeros(self.count)
        ready = np.flatnonzero(self.ready)
        if len(ready):
            promises[ready] = self._judge(cast(ApproachSkill, self.skills.skill).kick_inputs(self.robots.senses, ready))
            self.note("promised metres", promises[ready])
        return promises

    def reward_brush_cost(self) -> Floats:
        """1 for touching a ball that was to be approached."""
        return 1.0 * self.brushed
