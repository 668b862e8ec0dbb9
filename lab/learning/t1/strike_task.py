"""Learning to kick in the stride: one ball after another, each to be sent a chosen way and length."""

from collections.abc import Mapping
from typing import ClassVar, cast

import numpy as np

from agents.t1.skills.shipped import StrikeSkill
from agents.t1.skills.stride import WALK
from agents.t1.skills.strike import REACH_PER_SPEED, TOUCH_SECONDS
from agents.t1.skills.swing import LONGEST, RECOVERY_STEPS, SHORTEST
from basics.arrays import Bools, Floats, Ints
from lab.learning.t1.kicks import Launches, kick_scores, launches_of, sharp_scores
from lab.learning.t1.rivals import Rivals
from lab.learning.t1.robots import T1Robots
from lab.learning.t1.stride_task import StrideTask
from lab.learning.t1.walk_task import random_orders
from lab.learning.vectors import from_polar, lengths_of, turned, wrapped
from soccer.field import CYCLE

_CONTACT_DISTANCE = 0.7  # m. Nearer to the ball than this, the physics takes the server's own steps.
_LAST_STEPS_DISTANCE = 0.95  # m
_TOUCH_IMPULSE = 0.25  # m/s. Only a foot changes the ball's velocity by so much in a cycle.
_JUDGING_CYCLE = 4  # after the touch
_PATIENCE_CYCLES = 300  # without a touch
_HIGHEST_FLIGHT = 1.2  # m. The crossbar is at 1.83 m.

# Where the ball should lie when a standing robot begins a swing: along the kick, and aside towards the swinging leg.
_SPOT = np.array([0.25, 0.07])  # m
_SPOT_WIDTHS = np.array([0.1, 0.07])  # m
_SPOT_ANGLE = 0.45  # rad


class StrikeTask(StrideTask):
    """Balls come by chance, so the kicks that follow are never credited to this one."""

    skill = StrikeSkill
    builds_on = WALK
    also_trains = (WALK,)
    hidden = (192, 96)
    steps = 5_000_000
    exploration = 0.1
    discount = 0.99
    rewards: ClassVar[Mapping[str, float]] = {
        **StrideTask.rewards,
        "fall_cost": 30.0,
        "kick_reward": 60.0,
        "accuracy": 60.0,
        "placing": 25.0,
        "early_touch_cost": 15.0,
        "loft_cost": 20.0,
        "delay_cost": 0.0,
    }

    gait_reward = 0.3
    push_seconds = 6.0
    aim_weight: ClassVar[float] = 1.5  # A miss to the side counts so many times as much as a miss of length.
    rolling_share: ClassVar[float] = 0.3  # This share of the balls rolls.
    rolling_speed: ClassVar[float] = 0.6  # m/s, the standard deviation along each axis
    teed_share: ClassVar[float] = 0.2  # This share lies a step or two ahead of the robot, and is to go straight on.
    any_way_share: ClassVar[float] = 0.5  # This share of the others is to go in any direction.
    longest_share: ClassVar[float] = 0.4  # This share is to go as far as it can.
    rival_share: ClassVar[float] = 0.1  # At this share, an opponent comes for the ball too.
    pause_share: ClassVar[float] = 0.15  # After this share of the kicks, the robot follows an order with no ball.
    pause_seconds: ClassVar[float] = 0.7  # The mean length of such a pause.

    def __init__(self, robots: T1Robots) -> None:
        super().__init__(robots)

        # What the terms of the reward read. Each is 0 but in the step in which its event happens.
        self.scores = np.zeros(self.count)
        self.sharp_scores = np.zeros(self.count)
        self.excess_heights = np.zeros(self.count)
        self.placings = np.zeros(self.count)
        self.early_touches = np.zeros(self.count, bool)

        self._rivals = Rivals(robots)
        self._cycles_waited = np.zeros(self.count, np.int64)
        self._cycles_since_touch = np.zeros(self.count, np.int64)  # It is 0 before the touch.
        self._has_swung = np.zeros(self.count, bool)  # At this ball.
        self._is_pausing = np.zeros(self.count, bool)
        self._ball_velocity = np.zeros((self.count, 2))

    @property
    def steps_since_swing(self) -> Ints:
        return cast(StrikeSkill, self.skills.skill).aim["steps_since_swing"]

    def reset(self, chosen: Ints) -> None:
        self.robots.stand(chosen)
        self._rivals.dismiss(chosen)
        self._pause(chosen)

    def step(self, actions: Floats) -> tuple[Floats | dict[str, Floats], Bools]:
        senses = self.robots.senses
        self._ball_velocity = self.robots.ball_velocity[:, :2].copy()
        is_near = senses.knows_ball & (lengths_of(senses.ball) < _CONTACT_DISTANCE)
        self.robots.exact[:] = (self.exact_physics or self.fine_steps) | is_near | (self.steps_since_swing <= 1)
        self._rivals.step()
        return super().step(actions)

    def after_step(self) -> None:
        super().after_step()
        robots = self.robots
        has_ball = robots.senses.knows_ball
        is_touched = has_ball & (lengths_of(robots.ball_velocity[:, :2] - self._ball_velocity) > _TOUCH_IMPULSE)
        self.early_touches = is_touched & (self._cycles_since_touch == 0) & (self.steps_since_swing != 0)
        self._cycles_since_touch += has_ball & ((self._cycles_since_touch > 0) | is_touched)
        self._cycles_waited += has_ball & (self._cycles_since_touch == 0)
        self._judge_placings(np.flatnonzero(has_ball & (self.steps_since_swing == 0) & ~self._has_swung))
        judged = np.flatnonzero(self._cycles_since_touch == _JUDGING_CYCLE)
        self._judge_kicks(judged)
        if is_touched.any():
            self.note("early touches", self.early_touches[is_touched & (self._cycles_since_touch == 1)])

        # A kicked ball stays until the swing ends, as it does in a match.
        is_kicked = (self._cycles_since_touch >= _JUDGING_CYCLE) & (self.steps_since_swing != 0)
        done = np.flatnonzero(is_kicked | self.early_touches)
        if len(done):
            self._take_balls(done)

    def interrupt(self) -> Bools:
        is_free = ~self.robots.senses.knows_ball & (self.steps_since_swing >= RECOVERY_STEPS) & ~self._is_pausing
        pauses = is_free & (self.rng.random(self.count) < self.pause_share)
        pauses |= self._cycles_waited > _PATIENCE_CYCLES
        gets_ball = is_free & ~pauses
        ready = self.every(self.pause_seconds)
        gets_ball[ready] |= self._is_pausing[ready]
        self._pause(np.flatnonzero(pauses))
        self._lay_balls(np.flatnonzero(gets_ball))
        changed: Bools = super().interrupt() | pauses | gets_ball
        return changed

    def kinds(self) -> Ints:
        """0 stands for no ball, 1 for the way to it, 2 for the last steps, 3 for the swing and 4 for the recovery."""
        senses = self.robots.senses
        steps = self.steps_since_swing
        approach = senses.knows_ball * (1 + (lengths_of(senses.ball) < _LAST_STEPS_DISTANCE))
        is_swinging = (steps == 0) & (self._cycles_since_touch == 0)
        return np.where(steps >= RECOVERY_STEPS, approach, np.where(is_swinging, 3, 4))

    def reward_kick_reward(self) -> Floats:
        """1 for a ball that will stop at its target, and less by the miss as a share of the length."""
        return self.upright * self.scores

    def reward_accuracy(self) -> Floats:
        """1 for a ball that will stop at its target. It fades within 5 degrees, and within 15% of the length."""
        return self.upright * self.sharp_scores

    def reward_placing(self) -> Floats:
        """1 for a first swing that begins with the untouched ball at the best spot before the kicking leg."""
        return self.upright * self.placings

    def reward_early_touch_cost(self) -> Floats:
        """1 for a touch outside a swing. That ball is lost."""
        return 1.0 * self.early_touches

    def reward_loft_cost(self) -> Floats:
        """The metres by which a kicked ball will fly higher than 1.2 m."""
        return self.excess_heights

    def reward_delay_cost(self) -> Floats:
        """1 for each step with a ball that is not yet touched."""
        return 1.0 * (self.robots.senses.knows_ball & (self._cycles_since_touch == 0))

    def _judge_placings(self, chosen: Ints) -> None:
        self.placings[:] = 0.0
        if len(chosen) == 0:
            return
        robots = self.robots
        at_touch = robots.ball_position[chosen, :2] + TOUCH_SECONDS * robots.ball_velocity[chosen, :2]
        ball = turned(at_touch - robots.position[chosen, :2], -robots.kick_heading[chosen])
        ball[:, 0] -= REACH_PER_SPEED * turned(robots.velocity[chosen], -robots.kick_heading[chosen])[:, 0]
        ball[:, 1] *= self.strides["side"][chosen]
        errors = np.sum(((ball - _SPOT) / _SPOT_WIDTHS) ** 2, axis=1)
        self.placings[chosen] = np.exp(-errors - (robots.senses.kick_direction[chosen] / _SPOT_ANGLE) ** 2)
        self._has_swung[chosen] = True
        self.note("placing", self.placings[chosen])

    def _judge_kicks(self, chosen: Ints) -> None:
        self.scores[:] = self.sharp_scores[:] = self.excess_heights[:] = 0.0
        if len(chosen) == 0:
            return
        robots = self.robots
        launches = launches_of(robots.places[chosen, -7:], robots.speeds[chosen, -6:])
        wanted = robots.senses.kick_length[chosen]
        errors = wrapped(launches.directions - robots.kick_heading[chosen])
        self.scores[chosen] = kick_scores(wanted, launches.lengths, errors, self.aim_weight)
        self.sharp_scores[chosen] = sharp_scores(wanted, launches.lengths, errors)
        self.excess_heights[chosen] = np.clip(launches.heights - _HIGHEST_FLIGHT, 0.0, 2.0)
        self._note_kicks(chosen, launches, errors)

    def _note_kicks(self, chosen: Ints, launches: Launches, errors: Floats) -> None:
        wanted = self.robots.senses.kick_length[chosen]
        self.note("score", self.scores[chosen])
        self.note("long kick", launches.lengths[wanted == LONGEST])
        self.note("aim error", np.degrees(np.abs(errors)))
        self.note("within 5 degrees", np.degrees(np.abs(errors)) < 5)
        self.note("length error", np.abs(launches.lengths / wanted - 1)[wanted < 15])
        self.note("seconds to touch", self._cycles_waited[chosen] * CYCLE)

    def _take_balls(self, chosen: Ints) -> None:
        self.robots.remove_ball(chosen)
        self.robots.senses.order[chosen] = 1.0, 0.0, 0.0
        self._cycles_waited[chosen] = self._cycles_since_touch[chosen] = 0
        self._has_swung[chosen] = self._is_pausing[chosen] = False

    def _pause(self, chosen: Ints) -> None:
        if len(chosen):
            self._take_balls(chosen)
            self.robots.senses.order[chosen] = random_orders(self.rng, len(chosen), running_share=0.5)
            self._is_pausing[chosen] = True

    def _lay_balls(self, chosen: Ints) -> None:
        """A fast robot gets its ball further ahead. Teed balls give the most kicks to learn from."""
        rng = self.rng
        robots = self.robots
        count = len(chosen)
        if count == 0:
            return
        is_teed = (rng.random(count) < self.teed_share) & ~self._is_pausing[chosen]
        goes_any_way = ~is_teed & (rng.random(count) < self.any_way_share)
        is_anywhere = goes_any_way & (rng.random(count) < 0.3)  # As after a tackle or a mishit.
        bearing = robots.heading[chosen] + rng.normal(0, np.select([is_teed, is_anywhere], [0.08, 1.2], 0.25))
        distance = np.where(is_teed, rng.uniform(0.68, 1.05, count), rng.uniform(0.8, 1.7, count))
        distance += 0.3 * np.maximum(lengths_of(robots.velocity[chosen]) ** 2 - 1.0, 0.0) * ~is_teed
        robots.place_ball(chosen, robots.position[chosen, :2] + from_polar(bearing, distance))
        speeds = self.rolling_speed * (rng.random(count) < self.rolling_share) * np.where(is_teed, 0.4, 1.0)
        robots.roll_ball(chosen, speeds[:, None] * rng.normal(0, 1, (count, 2)))
        turn = np.where(goes_any_way, rng.uniform(-np.pi, np.pi, count), rng.normal(0, np.where(is_teed, 0.1, 0.5)))
        lengths = np.where(rng.random(count) < self.longest_share, LONGEST, SHORTEST + 18 * rng.random(count) ** 1.3)
        robots.ask_for_kick(chosen, bearing + turn, lengths)
        self._rivals.dismiss(chosen)
        self._rivals.send(chosen[rng.random(count) < self.rival_share])
        self._is_pausing[chosen] = False
