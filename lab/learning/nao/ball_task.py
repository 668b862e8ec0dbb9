"""Serving balls to runners. The strike's and the approach's tasks share this, and differ in how an attempt ends."""

import math
from collections.abc import Mapping
from typing import ClassVar

import numpy as np

from agents.nao.motion.library import Motions
from agents.nao.skills.observation import TOP_SPEED
from agents.nao.skills.strike import ORBIT, Aim, meeting, wrap_angle
from basics.arrays import Bools, Floats, Ints
from basics.compiled import kernel
from lab.learning.nao.robots import NaoRobots, standing
from lab.learning.nao.run_task import RunTask
from lab.learning.vectors import from_polar, lengths_of, turned

# The mean seconds between two events.
_NEW_BALL_SECONDS = 0.25
_RUNNERS_NEW_BALL_SECONDS = 6.0
_NEW_DIRECTION_SECONDS = 4.0

# Shares of the balls.
_ROLLING_SHARE = 0.5
_ANY_WAY_SHARE = 0.35  # of those that are not lined up, which are to go in any direction
_BEHIND_SHARE = 0.25  # of those that are not lined up, which lie in any direction

_FARTHEST_BALL = 3.5  # m. The robot gives up a ball that gets further away.
_NEAREST_RIVAL = 0.25  # m from the ball
_FARTHEST_RIVAL = 0.6


class BallTask(RunTask):
    """Between two balls a robot follows the run's orders, so the network remains a run too."""

    rewards: ClassVar[Mapping[str, float]] = {**RunTask.rewards, "crouch_cost": 1.5, "chasing": 0.3, "progress": 1.0}

    lined_up_share: ClassVar[float] = 0.4  # This share of the balls lies ahead, and is to go roughly straight on.
    close_share: ClassVar[float] = 0.0  # This share of those lies only a few steps away, which gives more touches.
    fastest_roll: ClassVar[float] = 1.6  # m/s at which a ball is served
    rival_share: ClassVar[float] = 0.15  # Another robot stands beside this share of the balls.
    runner_share: ClassVar[float] = 0.1  # This share of the episodes has few balls, and so reaches the top speed.

    def __init__(self, robots: NaoRobots, motions: Motions) -> None:
        super().__init__(robots, motions)
        self.chasing = np.zeros(self.count, bool)  # The robot has been asked to play its ball.
        self.touched = np.zeros(self.count, bool)  # It has touched the ball in this attempt.
        self.ball_impulse = np.zeros(self.count)  # m/s by which the last step changed the ball's velocity
        self.attempt_seconds = np.zeros(self.count)
        self.work_before = np.zeros(self.count)  # `work_left` before the last step
        self._ball_velocity = np.zeros((self.count, 2))
        self._is_runner = np.zeros(self.count, bool)
        self._rival = standing(robots.robot_type)

    def ask(self, chosen: Ints, headings: Floats) -> None:
        """Begin an attempt to play the ball in these directions on the field. A subclass asks for the kick."""
        self.chasing[chosen] = True
        self.touched[chosen] = False
        self.attempt_seconds[chosen] = 0.0

    def run_on(self, chosen: Ints) -> None:
        """End the attempt, and order the robots to run the way that the ball should have gone."""
        if len(chosen):
            self.chasing[chosen] = False
            self.orders.give(chosen, self.robots.kick_heading[chosen], TOP_SPEED)
            self.robots.ask_for_kick(chosen, self.robots.kick_heading[chosen], 0.0)

    def reset(self, chosen: Ints) -> None:
        super().reset(chosen)
        self.chasing[chosen] = False
        self._is_runner[chosen] = self.rng.random(len(chosen)) < self.runner_share
        self._serve(chosen[~self._is_runner[chosen]])

    def step(self, actions: Floats) -> tuple[Floats | dict[str, Floats], Bools]:
        self.work_before = self.work_left()
        self._ball_velocity = self.robots.ball_velocity[:, :2].copy()
        return super().step(actions)

    def after_step(self) -> None:
        super().after_step()
        self.obeying = self.upright & ~self.chasing
        self.ball_impulse = lengths_of(self.robots.ball_velocity[:, :2] - self._ball_velocity)
        self.attempt_seconds += self.step_seconds

    def interrupt(self) -> Bools:
        is_far = lengths_of(self.robots.ball_position - self.robots.position) > _FARTHEST_BALL
        is_far &= self.robots.senses.knows_ball & ~(self.chasing & self.touched)
        lost = np.flatnonzero(is_far & self.chasing)
        self.run_on(lost)
        if is_far.any():
            self.robots.remove_ball(np.flatnonzero(is_far))
            self.robots.remove_rival(np.flatnonzero(is_far))

        changed = super().interrupt()
        waiting_seconds = _NEW_BALL_SECONDS * np.where(self.orders.speed == 0, 3.0, 1.0)
        served = self.every(np.where(self._is_runner, _RUNNERS_NEW_BALL_SECONDS, waiting_seconds))
        served = served[~self.chasing[served]]
        self._serve(served)

        redirected = self.every(_NEW_DIRECTION_SECONDS)
        redirected = redirected[self.chasing[redirected] & ~self.touched[redirected]]
        self.robots.kick_heading[redirected] += self.rng.normal(0, 0.2, len(redirected))
        self.robots.update_aims()
        changed[lost] = changed[served] = changed[redirected] = True
        return changed

    def kinds(self) -> Ints:
        """2 stands for chasing a ball."""
        return np.where(self.chasing, 2, super().kinds())

    def work_left(self) -> Floats:
        """Return a measure of what each robot must still do: get to the ball, go round it, and turn."""
        robots = self.robots
        headings = robots.heading
        balls = turned(robots.ball_position - robots.position, -headings)
        return _work_left(balls, turned(robots.ball_velocity, -headings), robots.kick_heading - headings)

    def reward_chasing(self) -> Floats:
        """1 for each step on its feet while it chases a ball."""
        return (self.upright & self.chasing).astype(float)

    def reward_progress(self) -> Floats:
        """The way that this step has saved, until the touch: 6 for a metre and 2.5 for a radian of turning."""
        return np.where(self.upright & self.chasing & ~self.touched, self.work_before - self.work_left(), 0.0)

    def _serve(self, chosen: Ints) -> None:
        """Lay a ball ready for a run-up, or anywhere nearby and to go any way. Either may be rolling."""
        rng = self.rng
        count = len(chosen)
        if count == 0:
            return
        is_lined_up = rng.random(count) < self.lined_up_share
        is_behind = ~is_lined_up & (rng.random(count) < _BEHIND_SHARE)
        goes_any_way = ~is_lined_up & (rng.random(count) < _ANY_WAY_SHARE)
        any_place, any_roll, any_way = rng.uniform(-math.pi, math.pi, (3, count))

        ahead = rng.normal(0, np.where(is_lined_up, 0.2, 0.5))
        bearing = self.robots.heading[chosen] + np.where(is_behind, any_place, ahead)
        distance = np.where(is_lined_up, rng.uniform(0.6, 1.4, count), 0.27 + 1.5 * rng.random(count) ** 2)
        is_close = is_lined_up & (rng.random(count) < self.close_share)
        distance = np.where(is_close, rng.uniform(0.25, 0.55, count), distance)
        braking_seconds = np.where(is_close, 0.3, 0.6)[:, None]
        after_braking = self.robots.position[chosen, :2] + braking_seconds * self.velocity[chosen]
        self.robots.place_ball(chosen, after_braking + from_polar(bearing, distance))

        roll_direction = np.where(is_lined_up, bearing + rng.normal(0, 0.3, count), any_roll)
        roll_speed = (rng.random(count) < _ROLLING_SHARE) * rng.uniform(0, self.fastest_roll, count)
        self.robots.roll_ball(chosen, from_polar(roll_direction, roll_speed))

        onwards = bearing + rng.normal(0, np.where(is_lined_up, 0.25, 0.7))
        self.ask(chosen, np.where(goes_any_way, any_way, onwards))
        self._contest(chosen)

    def _contest(self, chosen: Ints) -> None:
        """Stand a rival near some of the balls. The network cannot see it, and learns to stay up when they touch."""
        self.robots.remove_rival(chosen)
        chosen = chosen[self.rng.random(len(chosen)) < self.rival_share]
        distances = self.rng.uniform(_NEAREST_RIVAL, _FARTHEST_RIVAL, len(chosen))
        points = self.robots.ball_position[chosen, :2] + from_polar(
            self.rng.uniform(0, math.tau, len(chosen)), distances
        )
        is_clear = lengths_of(points - self.robots.position[chosen, :2]) > _FARTHEST_RIVAL
        if is_clear.any():
            self.robots.place_rival(chosen[is_clear], self._rival, points[is_clear])


@kernel
def _work_left(balls: Floats, velocities: Floats, directions: Floats) -> Floats:
    """Far from the ball, the turn that counts is towards the ball. Near it, it is towards the kick's direction."""
    work = np.empty(len(balls))
    for robot in range(len(balls)):
        aim = Aim(balls[robot, 0], balls[robot, 1], velocities[robot, 0], velocities[robot, 1], directions[robot], 0.0)
        distance, bearing, around = meeting(aim)
        way = distance + 1.2 * ORBIT * around**2 / (abs(around) + 0.5)
        nearness = math.exp(-distance / 0.7)
        turn = nearness * abs(wrap_angle(aim.direction)) + (1 - nearness) * abs(bearing)
        work[robot] = 6.0 * way + 2.5 * turn
    return work
