"""Learning to strike: a kick is worth more the nearer it ends to its target, and the sooner it comes."""

from collections.abc import Mapping
from typing import ClassVar

import numpy as np

from agents.nao.motion.library import Motions
from agents.nao.skills.kick import TOE_TIP
from agents.nao.skills.run import RUN
from agents.nao.skills.shipped import StrikeSkill
from agents.nao.skills.strike import LONGEST, SHORTEST
from agents.neural.signature import Signature
from agents.skills.skill import Skill
from basics.arrays import Bools, Floats, Ints
from lab.learning.nao.ball_task import BallTask
from lab.learning.nao.robots import NaoRobots
from lab.learning.vectors import angles_of, lengths_of, turned, wrapped
from soccer.field import CYCLE

_LONGEST_SHARE = 0.75  # of the strikes, which are to go as far as they can
_KICK_IMPULSE = 1.0  # m/s that one step adds to the ball's velocity. Less is a nudge, and the attempt goes on.
_FOLLOW_THROUGH_STEPS = 2  # For so many steps after the touch, the foot may still change the kick.
_FOLLOWED_LENGTH = 4.5  # m. After some of the kicks up to this length, the robot plays the same ball again.
_FOLLOWED_SHARE = 0.4

_BEST_TOE_HEIGHT = 0.036  # m. This is just below the ball's centre. A higher toe presses the ball into the ground.
_FAST_TOE = 5.0  # m/s


class StrikeTask(BallTask):
    skill: ClassVar[type[Skill]] = StrikeSkill
    builds_on = RUN
    also_trains: ClassVar[tuple[Signature, ...]] = (RUN,)
    hidden = (192, 96)
    exploration = 0.08
    relay_share = 0.6
    rewards: ClassVar[Mapping[str, float]] = {
        **BallTask.rewards,
        "kick": 12.0,
        "kick_cost": 6.0,
        "square_foot": 4.0,
        "straight": 0.0,
        "low_toe": 0.0,
        "aimed_foot": 0.0,
        "fast_toe": 0.0,
    }

    def __init__(self, robots: NaoRobots, motions: Motions) -> None:
        super().__init__(robots, motions)
        self.steps_since_touch = np.zeros(self.count, np.int64)  # It is 1 after the step with the touch.
        self.kick_metres = np.zeros(self.count)  # What the kick is worth so far: see `useful_metres`.
        self.kick_metres_before = np.zeros(self.count)
        self.ball_at_touch = np.zeros((self.count, 3))  # Where the untouched ball was in the middle of the last step.
        self._kick_length = np.zeros(self.count)
        self._kick_error = np.zeros(self.count)
        self._feet_before = robots.feet.copy()
        self._toe_height = np.zeros(self.count)  # This and the next two are of the last touch.
        self._toe_speed = np.zeros(self.count)
        self._foot_angle = np.zeros(self.count)
        self._finished = np.zeros(0, np.int64)  # The robots whose kick the last step has finished.

    @property
    def striking(self) -> Bools:
        """Which robots are to strike their ball."""
        return self.chasing

    def ask(self, chosen: Ints, headings: Floats) -> None:
        super().ask(chosen, headings)
        is_longest = self.rng.random(len(chosen)) < _LONGEST_SHARE
        shorter = self.rng.triangular(SHORTEST, SHORTEST, LONGEST - 3.0, len(chosen))
        self.robots.ask_for_kick(chosen, headings, np.where(is_longest, LONGEST, shorter))
        self.steps_since_touch[chosen] = 0
        self.kick_metres[chosen] = 0.0

    def step(self, actions: Floats) -> tuple[Floats | dict[str, Floats], Bools]:
        self.ball_at_touch = self.robots.ball_position + CYCLE * self.robots.ball_velocity
        self._feet_before = self.robots.feet.copy()
        outcome = super().step(actions)
        self.run_on(self._finished)
        self.tell_orders()
        return outcome

    def after_step(self) -> None:
        super().after_step()
        self.touched |= self.striking & (self.ball_impulse > _KICK_IMPULSE)
        judged = np.flatnonzero(self.striking & self.touched)
        self.steps_since_touch[judged] += 1
        self._describe_touches(judged[self.steps_since_touch[judged] == 1])

        travel = self.robots.ball_travel(judged)
        wanted = self.robots.senses.kick_length[judged]
        lengths = lengths_of(travel)
        errors = wrapped(angles_of(travel) - self.robots.kick_heading[judged])
        self.kick_metres_before = self.kick_metres.copy()
        self.kick_metres[judged] = useful_metres(wanted, lengths, errors)
        self._kick_length[judged] = lengths
        self._kick_error[judged] = errors

        is_over = self.steps_since_touch[judged] > _FOLLOW_THROUGH_STEPS
        self._finished = judged[is_over]
        self.note("longest kick", lengths[is_over & (wanted == LONGEST)])
        self.note("error of kicks up to 6 m", np.abs(lengths - wanted)[is_over & (wanted < 6.0)])
        self.note("kicks within 0.2 rad", np.abs(errors[is_over]) < 0.2)
        self.note("kicks per second", is_over.sum() / max(self.striking.sum(), 1) / self.step_seconds)

    def interrupt(self) -> Bools:
        finished = self._finished
        is_followed = self.rng.random(len(finished)) < _FOLLOWED_SHARE
        followed = finished[is_followed & (self._kick_length[finished] < _FOLLOWED_LENGTH)]
        if len(followed):
            self.ask(followed, self.robots.kick_heading[followed] + self.rng.normal(0, 0.5, len(followed)))
        changed = super().interrupt()
        changed[followed] = True
        return changed

    def reward_kick(self) -> Floats:
        """The metres that the ball will go towards its target, paid as soon as they are known."""
        return np.where(self.upright, self.kick_metres - self.kick_metres_before, 0.0)

    def reward_kick_cost(self) -> Floats:
        """1 for each touch, so that a feeble one is worse than none."""
        return self._has_just_touched.astype(float)

    def reward_square_foot(self) -> Floats:
        """1 for a ball that lies in line with the foot at the touch. This is less noisy than the kick's length."""
        chosen = np.flatnonzero(self._has_just_touched)
        feet = self.robots.feet[chosen]
        offsets = self.ball_at_touch[chosen, None] - feet["position"]
        nearer = np.arange(len(chosen)), np.linalg.norm(offsets, axis=2).argmin(axis=1)
        beside_foot = np.sum(offsets[nearer] * feet["rotation"][nearer][:, :, 1], axis=1)
        squareness = np.zeros(self.count)
        squareness[chosen] = np.exp(-((beside_foot / 0.045) ** 2))
        return squareness

    def reward_straight(self) -> Floats:
        """1 for a touch that sends the ball in the right direction, however far. It is a half at 0.25 rad."""
        return self._has_just_touched / (1 + (self._kick_error / 0.25) ** 2)

    def reward_low_toe(self) -> Floats:
        """1 for a toe that meets the ball just below its centre. It is a half at 2 cm from there."""
        return self._has_just_touched / (1 + ((self._toe_height - _BEST_TOE_HEIGHT) / 0.02) ** 2)

    def reward_aimed_foot(self) -> Floats:
        """1 for a foot that points along the kick at the touch. It is a half at 0.3 rad."""
        return self._has_just_touched / (1 + (self._foot_angle / 0.3) ** 2)

    def reward_fast_toe(self) -> Floats:
        """The toe's speed along the kick at the touch, as a share of 5 m/s. It counts for strikes over 3.5 m."""
        is_firm = self._has_just_touched & (self.robots.senses.kick_length > 3.5)
        return np.where(is_firm, self._toe_speed / _FAST_TOE, 0.5 * self._has_just_touched)

    def _describe_touches(self, chosen: Ints) -> None:
        """Note how the foot that is nearer to the ball moved in the last step."""
        feet = np.stack([self._feet_before[chosen], self.robots.feet[chosen]])  # before the step and after it
        axes = feet["rotation"][..., 0]
        toes = feet["position"] + TOE_TIP * axes
        gaps = np.linalg.norm(toes.mean(axis=0) - self.ball_at_touch[chosen, None], axis=2)
        nearer = np.arange(len(chosen)), gaps.argmin(axis=1)
        headings = self.robots.kick_heading[chosen]
        self._toe_height[chosen] = toes.mean(axis=0)[nearer][:, 2]
        self._toe_speed[chosen] = turned((toes[1] - toes[0])[nearer], -headings)[:, 0] / self.step_seconds
        self._foot_angle[chosen] = wrapped(angles_of(axes.mean(axis=0)[nearer]) - headings)

    @property
    def _has_just_touched(self) -> Bools:
        return np.asarray(self.upright & self.striking & (self.steps_since_touch == 1))


def useful_metres(wanted: Floats, lengths: Floats, errors: Floats) -> Floats:
    """Return a kick's length, less what it loses by going too far and by its error of direction."""
    useful_length = np.minimum(lengths, wanted**2 / (lengths + 1e-9))
    straightness = 0.3 * np.cos(errors) + 0.7 / (1 + (errors / 0.22) ** 2)
    return np.asarray(useful_length * straightness)
