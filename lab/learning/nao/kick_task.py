"""Learning the long kick, from the approach's own hand-overs until the run has the body again.

All episodes last equally long and run in step, so the hand-backs are played in one batch.
"""

from collections.abc import Mapping
from typing import ClassVar

import numpy as np

from agents.nao.motion.library import Motions
from agents.nao.skills.kick import KICK_CYCLES, LONGEST_KICK, SHORTEST_KICK, TOE_TIP, WINDOW_RADIUS, kick_spot
from agents.nao.skills.observation import TOP_SPEED
from agents.nao.skills.settings import Networks
from agents.nao.skills.shipped import KickSkill, RunSkill
from agents.nao.skills.stride import lighter_foot, step_primitive
from basics.arrays import Bools, Floats, Ints, Records
from basics.compiled import kernel
from basics.errors import UserError
from lab.learning.inference import batched
from lab.learning.nao.robots import NaoRobots
from lab.learning.nao.task import StrideTask
from lab.learning.skill_batch import SkillBatch
from lab.learning.vectors import angles_of, lengths_of, turned
from soccer.field import CYCLE

_EARLIEST_TOUCH = 14  # An earlier cycle leaves no time for the back swing, so a touch in it is worth nothing.
_FOLLOW_THROUGH_CYCLES = 4  # For so long after the touch, the foot may still change the kick.
_TOUCH_IMPULSE = 0.1  # m/s. A cycle that changes the ball's velocity by more has touched it.
_BALL_JITTER = 0.012  # m, as a standard deviation. With it, no two episodes begin alike.
_AIM_JITTER = 0.04  # rad, as a standard deviation
_LONGEST_CHOSEN = 11.0  # m
_TOE_AT_TOUCH = np.array([-0.02, 0.0, 0.035])  # m: along and across the kick from the ball, and above the ground
_TOE_REACH = 0.06  # m from there, at which the toe's speed counts half
_EXACT_KICK_METRES = 14.0  # A kick of exactly its chosen length is worth as much as a longest kick of this length.
_METRES_PER_MISS = 1.6  # It loses so much of that for each metre too long or too short.
_METRES_PER_FALL = 5.0
_JOG = 1.0  # m/s
_HAND_BACK_STEPS = 20  # Decisions of the run after the kick, in which a fall is still the kick's.


class KickTask(StrideTask):
    skill = KickSkill
    episode_steps = KICK_CYCLES
    round_steps = KICK_CYCLES
    exploration = 0.12
    discount = 0.995
    easy_steps = 1_000_000
    ramp_steps = 2_000_000
    rewards: ClassVar[Mapping[str, float]] = {
        "length": 2.0,
        "side_cost": 3.0,
        "swing": 1.2,
        "effort_cost": 0.04,
        "stagger_cost": 10.0,
        "fall_cost": 14.0,
    }

    chosen_share: ClassVar[float] = 0.5  # This share of the kicks has a chosen length. The rest go as far as they can.
    from_a_jog: ClassVar[bool] = False  # Kicks begin in a slow stride of the run, and not at the end of an approach.

    def __init__(self, robots: NaoRobots, motions: Motions) -> None:
        super().__init__(robots, motions)
        self.cycle = 0
        self.touch_cycle = np.zeros(self.count, np.int64)  # It is 0 until the touch.
        self.rest = np.zeros((self.count, 2))  # Where the ball will stop, in m along and across the kick.
        self.has_fallen = np.zeros(self.count, bool)
        self.stagger = np.zeros(self.count)  # The sine of the torso's mean tilt after the hand-back.
        self._has_fallen_before = np.zeros(self.count, bool)
        self._ball_before_touch = np.zeros((self.count, 2))
        self._ball_velocity = np.zeros((self.count, 2))
        self._toe = np.zeros((self.count, 3))
        self._score = np.zeros((3, self.count))  # So far: metres along, metres aside, and the best swing.
        self._gain = np.zeros((3, self.count))  # What the last cycle has added to that.
        self._runs = SkillBatch(RunSkill, robots)

    def meet(self, networks: Networks) -> None:
        from lab.learning.nao import hand_overs  # That module plays this task, so it imports this.

        if networks.run is None:
            raise UserError("The kick hands back to a run, and the configuration names none for this robot type.")
        self._run_policy = batched(networks.run)
        if self.from_a_jog:
            self._starts = hand_overs.strides_of(networks.run, self, _JOG)
        else:
            self._starts = hand_overs.ends_of_approaches(networks, self)

    def reset(self, chosen: Ints) -> None:
        if len(chosen) < self.count:
            raise UserError("The kick's episodes run in step, so they can only be reset all together.")
        robots = self.robots
        self.first_feet[:] = self._starts.deal(robots, chosen, self.rng)
        self._lay_balls(chosen)
        is_chosen = self.rng.random(self.count) < self.chosen_share * self.difficulty
        lengths = np.where(is_chosen, self.rng.uniform(SHORTEST_KICK, _LONGEST_CHOSEN, self.count), LONGEST_KICK)
        headings = robots.heading + self.rng.uniform(-0.3, 0.3, self.count) if self.from_a_jog else robots.kick_heading
        robots.ask_for_kick(chosen, headings + self.rng.normal(0, _AIM_JITTER, self.count), lengths)
        self.cycle = 0
        self.touch_cycle[:] = self.rest[:] = self.stagger[:] = self._score[:] = 0
        self.has_fallen[:] = False
        self._ball_velocity = robots.ball_velocity[:, :2].copy()

    def after_step(self) -> None:
        self.cycle += 1
        self._follow_ball()
        self._has_fallen_before = self.has_fallen.copy()
        self.has_fallen |= self.robots.failed
        score = np.array([*self._score_flight(), np.maximum(self._score[2], self._swing_speed())])
        self._gain = score - self._score
        self._score = score
        if self.cycle == KICK_CYCLES:
            self._note_kicks()
            self.hand_back()
            self.note("upright", ~self.has_fallen)

    def ended(self) -> Bools:
        return np.full(self.count, self.cycle >= KICK_CYCLES)

    def kinds(self) -> Ints:
        """0 and 1 stand for the swing of a longest and of a chosen kick. 2 is for keeping the balance after it."""
        if self.cycle >= _EARLIEST_TOUCH + 4:
            return np.full(self.count, 2)
        return np.asarray(self.robots.senses.kick_length < LONGEST_KICK, np.int64)

    @property
    def scores(self) -> Floats:
        """Each finished kick's worth in metres: those along its line, less those beside it and a fall's price."""
        return self._score[0] - self._score[1] - _METRES_PER_FALL * self.has_fallen

    def hand_back(self) -> None:
        """Let the run take over, with an order to stop or to follow the ball, and see who stays up."""
        robots = self.robots
        everyone = np.arange(self.count)
        robots.remove_ball(everyone)
        robots.senses.order[:, 0] = self.rng.choice((0.0, TOP_SPEED / 2, TOP_SPEED), self.count)
        robots.senses.order[:, 1] = 0.0
        self._runs.start(everyone)
        for _ in range(_HAND_BACK_STEPS):
            outputs = self._run_policy(self._runs.observe())
            for _ in range(RunSkill.cycles_per_decision):
                robots.cycle(self._runs.act(outputs))
            self.has_fallen |= robots.failed
            self.stagger += np.minimum(lengths_of(robots.senses.up), 0.7) / _HAND_BACK_STEPS

    def reward_length(self) -> Floats:
        """The metres that the ball will go. For a chosen length it is 14, less 1.6 for each metre of miss."""
        return np.asarray(self._gain[0])

    def reward_side_cost(self) -> Floats:
        """The metres by which the ball will stop beside its line."""
        return np.asarray(self._gain[1])

    def reward_swing(self) -> Floats:
        """The toe's best speed near the untouched ball, in m/s. This guides a beginner, which mostly misses."""
        return np.asarray(self._gain[2])

    def reward_effort_cost(self) -> Floats:
        """The mean square of the actions."""
        return np.asarray(np.mean(self.actions**2, axis=1))

    def reward_stagger_cost(self) -> Floats:
        """The sine of the torso's mean tilt after the hand-back. This is less noisy than a fall."""
        return self.stagger * self.difficulty

    def reward_fall_cost(self) -> Floats:
        """1 for a fall in the kick or within 0.8 s of it. It grows from 0.15 with the difficulty."""
        return np.where(self.has_fallen & ~self._has_fallen_before, 0.15 + 0.85 * self.difficulty, 0.0)

    def _lay_balls(self, everyone: Ints) -> None:
        """Leave each ball about where the approach had it. For a beginner it lies still, and nearer the best spot."""
        robots = self.robots
        support_feet = robots.feet["position"][everyone, (self.first_feet > 0).astype(int), :2]
        ahead, aside = _kick_spot(step_primitive(robots.robot_type))
        spots = support_feet + turned(
            np.column_stack([np.full(self.count, ahead), aside * self.first_feet]), robots.heading
        )
        share = 0.3 + 0.7 * self.difficulty
        if self.from_a_jog:
            velocities = np.zeros((self.count, 2))
            places = spots + share * self.rng.uniform(-0.7, 0.7, spots.shape) * WINDOW_RADIUS
        else:
            velocities = share * robots.ball_velocity[:, :2]
            places = spots + share * (robots.ball_position[:, :2] - spots)
        robots.place_ball(everyone, places + self.rng.normal(0, _BALL_JITTER, places.shape))
        robots.roll_ball(everyone, velocities)

    def _follow_ball(self) -> None:
        """Notice the touch, and from then on foresee where the ball will stop."""
        robots = self.robots
        impulse = lengths_of(robots.ball_velocity[:, :2] - self._ball_velocity)
        self._ball_velocity = robots.ball_velocity[:, :2].copy()
        self.touch_cycle[(self.touch_cycle == 0) & (impulse > _TOUCH_IMPULSE)] = self.cycle
        is_untouched = self.touch_cycle == 0
        self._ball_before_touch[is_untouched] = robots.ball_position[is_untouched, :2]
        may_change = (self.cycle - self.touch_cycle < _FOLLOW_THROUGH_CYCLES) | (self.cycle == KICK_CYCLES)
        judged = np.flatnonzero(~is_untouched & may_change)
        rest = robots.ball_position[judged, :2] + robots.ball_travel(judged) - self._ball_before_touch[judged]
        self.rest[judged] = turned(rest, -robots.kick_heading[judged])

    def _score_flight(self) -> tuple[Floats, Floats]:
        """Return the useful metres along the kick, and the metres beside it."""
        wanted = self.robots.senses.kick_length
        along, across = self.rest.T
        exactness = (_EXACT_KICK_METRES - _METRES_PER_MISS * np.abs(along - wanted)) * np.clip(along / 2, 0, 1)
        useful = np.where(wanted < LONGEST_KICK, exactness, along)
        counts = self.touch_cycle >= _EARLIEST_TOUCH
        useful = np.maximum(useful, 0.0)
        return useful * counts, np.minimum(np.abs(across), useful / 1.5 + 0.5) * counts

    def _swing_speed(self) -> Floats:
        """Return the toe's speed along the kick, weighed by how near it is to the untouched ball."""
        robots = self.robots
        feet = robots.feet
        kicking = np.arange(self.count), self.strides["mirrored"]
        toe_before = self._toe
        self._toe = feet["position"][kicking] + TOE_TIP * feet["rotation"][kicking][:, :, 0]
        if self.cycle < _EARLIEST_TOUCH - 1:
            return np.zeros(self.count)
        speed = turned(self._toe - toe_before, -robots.kick_heading)[:, 0] / CYCLE
        useful_speed = np.minimum(speed, 1.5 + 0.25 * robots.senses.kick_length)
        from_ball = turned(self._toe[:, :2] - self._ball_before_touch, -robots.kick_heading)
        gap = np.column_stack([from_ball, self._toe[:, 2]]) - _TOE_AT_TOUCH
        nearness = 1 / (1 + np.sum(gap**2, axis=1) / _TOE_REACH**2)
        return np.asarray(useful_speed * nearness * (self.touch_cycle == 0))

    def _note_kicks(self) -> None:
        wanted = self.robots.senses.kick_length
        is_longest = wanted == LONGEST_KICK
        lengths = lengths_of(self.rest)
        self.note("longest kick", lengths[is_longest])
        self.note("longest kicks under 5 m", lengths[is_longest] < 5.0)
        self.note("kicks within 0.1 rad", (np.abs(angles_of(self.rest)) < 0.1) & (self.touch_cycle > 0))
        self.note("miss of chosen kicks", np.hypot(self.rest[:, 0] - wanted, self.rest[:, 1])[~is_longest])
        self.note("cycle of the touch", self.touch_cycle[self.touch_cycle > 0])
        self.note("upright before the hand-back", ~self.has_fallen)


def lighter_feet(robots: NaoRobots) -> Ints:
    """Return the foot that each robot lifts first when the run takes over from the kick."""
    return _lighter_feet(robots.senses.foot_loads, robots.senses.positions)


@kernel
def _lighter_feet(loads: Floats, positions: Floats) -> Ints:
    feet = np.empty(len(loads), np.int64)
    for robot in range(len(loads)):
        feet[robot] = lighter_foot((loads[robot, 0], loads[robot, 1]), positions[robot])
    return feet


@kernel
def _kick_spot(primitive: Records) -> tuple[float, float]:
    return kick_spot(primitive[0])
