"""Learning to kick in the stride: one ball after another, each to be sent a chosen way and length."""

from collections.abc import Mapping
from typing import ClassVar, cast

import numpy as np

from agents.t1.skills.shipped import StrikeSkill
from agents.t1.skills.stride import WALK
from agents.t1.skills.strike import LONGEST, RECOVERY_STEPS, SHORTEST
from basics.arrays import Bools, Floats, Ints
from lab.learning.t1.robots import T1Robots
from lab.learning.t1.stride_task import StrideTask
from lab.learning.vectors import angles_of, from_polar, lengths_of, wrapped
from soccer.field import CYCLE

_CONTACT_DISTANCE = 0.7  # m. Nearer to the ball than this, the physics takes the server's own steps.
_TOUCH_IMPULSE = 0.25  # m/s. Only a foot changes the ball's velocity by so much in a cycle.
_JUDGING_CYCLE = 5  # after the touch
_NEW_BALL_CYCLE = 28  # after the touch
_PATIENCE_CYCLES = 250  # without a touch


class StrikeTask(StrideTask):
    """A fall costs all the kicks that would have followed, and dawdling delays them."""

    skill = StrikeSkill
    builds_on = WALK
    also_trains = (WALK,)
    hidden = (160, 80)
    steps = 5_000_000
    exploration = 0.1
    discount = 0.985
    rewards: ClassVar[Mapping[str, float]] = {**StrideTask.rewards, "fall_cost": 30.0, "kick_reward": 100.0}

    gait_reward = 0.35
    aim_weight: ClassVar[float] = 1.5  # A miss to the side counts so many times as much as a miss of length.
    rolling_share: ClassVar[float] = 0.25  # This share of the balls rolls.
    any_way_share: ClassVar[float] = 0.2  # This share is to go in any direction. The rest go roughly straight on.
    longest_share: ClassVar[float] = 0.4  # This share is to go as far as it can.

    def __init__(self, robots: T1Robots) -> None:
        super().__init__(robots)
        self.scores = np.zeros(self.count)  # Of the kicks that the last step judged, and 0 for the other robots.
        self._cycles_waited = np.zeros(self.count, np.int64)
        self._cycles_since_touch = np.zeros(self.count, np.int64)  # It is 0 before the touch.
        self._ball_velocity = np.zeros((self.count, 2))

    def reset(self, chosen: Ints) -> None:
        self.robots.stand(chosen)
        self._lay_balls(chosen)

    def step(self, actions: Floats) -> tuple[Floats | dict[str, Floats], Bools]:
        self._ball_velocity = self.robots.ball_velocity[:, :2].copy()
        self.robots.exact[:] = self.exact_physics | (lengths_of(self.robots.senses.ball) < _CONTACT_DISTANCE)
        return super().step(actions)

    def after_step(self) -> None:
        super().after_step()
        is_touched = lengths_of(self.robots.ball_velocity[:, :2] - self._ball_velocity) > _TOUCH_IMPULSE
        self._cycles_since_touch += (self._cycles_since_touch > 0) | is_touched
        self._cycles_waited += self._cycles_since_touch == 0
        self.scores[:] = 0.0
        judged = np.flatnonzero(self._cycles_since_touch == _JUDGING_CYCLE)
        if len(judged):
            self.scores[judged] = self._judge(judged)

    def interrupt(self) -> Bools:
        is_over: Bools = (self._cycles_since_touch >= _NEW_BALL_CYCLE) | (self._cycles_waited > _PATIENCE_CYCLES)
        self._lay_balls(np.flatnonzero(is_over))
        return super().interrupt() | is_over

    def kinds(self) -> Ints:
        """0 stands for the run-up, 1 for the swing and 2 for the recovery."""
        steps = cast(StrikeSkill, self.skills.skill).aim["steps_since_swing"]
        return np.where(steps >= RECOVERY_STEPS, 0, np.where(steps == 0, 1, 2))

    def reward_kick_reward(self) -> Floats:
        """1 for a ball that will stop at its target, and less by the miss as a share of the length."""
        return self.upright * self.scores

    def _judge(self, chosen: Ints) -> Floats:
        travel = self.robots.ball_travel(chosen)
        wanted = self.robots.senses.kick_length[chosen]
        lengths = lengths_of(travel)
        # The ball will curve, and the player allows for that. So the direction that counts is that of the launch.
        errors = wrapped(angles_of(self.robots.ball_velocity[chosen]) - self.robots.kick_heading[chosen])
        scores = kick_scores(wanted, lengths, errors, self.aim_weight)
        self.note("score", scores)
        self.note("long kick", lengths[wanted == LONGEST])
        self.note("aim error", np.degrees(np.abs(errors)))
        self.note("length error", np.abs(lengths / wanted - 1)[wanted < 15])
        self.note("seconds to touch", self._cycles_waited[chosen] * CYCLE)
        return scores

    def _lay_balls(self, chosen: Ints) -> None:
        """Most balls lie ahead of the robot and are to be kicked on, since those give the most kicks to learn from."""
        rng = self.rng
        robots = self.robots
        count = len(chosen)
        if count == 0:
            return
        goes_any_way = rng.random(count) < self.any_way_share
        bearing = robots.heading[chosen] + rng.normal(0, np.where(goes_any_way, 0.7, 0.15))
        distance = rng.uniform(1.1, 1.8, count) + 0.4 * goes_any_way
        robots.place_ball(chosen, robots.position[chosen, :2] + from_polar(bearing, distance))
        robots.roll_ball(chosen, (rng.random((count, 1)) < self.rolling_share) * rng.normal(0, 0.6, (count, 2)))
        turn = np.where(goes_any_way, rng.uniform(-np.pi, np.pi, count), rng.normal(0, 0.15, count))
        lengths = np.where(rng.random(count) < self.longest_share, LONGEST, SHORTEST + 20 * rng.random(count) ** 1.5)
        robots.ask_for_kick(chosen, bearing + turn, lengths)
        self._cycles_waited[chosen] = self._cycles_since_touch[chosen] = 0


def kick_scores(wanted: Floats, lengths: Floats, errors: Floats, aim_weight: float) -> Floats:
    """Return 1 - miss / (wanted + 2 m), and no less than -0.3. The longest kick cannot go too far."""
    useful_length = np.where(wanted == LONGEST, np.minimum(lengths, wanted), lengths)
    length_miss = np.hypot(useful_length * np.cos(errors) - wanted, 0.5) - 0.5
    side_miss = lengths * np.abs(np.sin(errors))
    return np.asarray(np.maximum(1 - (length_miss + aim_weight * side_miss) / (wanted + 2.0), -0.3))
