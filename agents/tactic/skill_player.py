"""Playing a user's own skills: the ones that a tactic performs, and the ones that replace a skill of the team."""

import math
from dataclasses import dataclass

import numpy as np

from agents.motion.requests import Halt, Joints, Play, Request
from agents.motion.status import MotionStatus, Posture
from agents.platform import Robot
from agents.skills.parts import GET_UP, KICK, PARTS, RUN, STRIKE
from agents.skills.senses import Senses
from agents.skills.skill import Skill
from agents.tactic import answers
from agents.tactic.runner import TacticRunner
from basics.arrays import Floats

_LONGEST_HAND_BACK = 100  # cycles. A skill that is no longer wanted has this long to become `done`.


@dataclass
class _Performance:
    """One spell in which a skill has the body."""

    name: str
    skill: Skill
    outputs: Floats  # of the last decision
    cycles: int = 0
    cycles_unwanted: int = 0


class SkillPlayer:
    """Turns a request into the joints' targets, wherever a user's skill serves it in place of the robot's motions."""

    def __init__(self, tactic: TacticRunner, robot_type: int) -> None:
        self._tactic = tactic
        self._robot_type = robot_type
        self._performance: _Performance | None = None

    @property
    def has_body(self) -> bool:
        return self._performance is not None

    @property
    def is_at_ball(self) -> bool:
        """Whether a skill that replaces the strike or the kick has the body."""
        return self._performance is not None and PARTS.get(self._performance.skill.replaces or "") in (STRIKE, KICK)

    def drop(self) -> None:
        """End the performance at once, as when the robot is beamed."""
        self._performance = None

    def status(self, status: MotionStatus) -> MotionStatus:
        """Return the motions' status as the behaviours should see it. To them, a skill that runs is the run."""
        if not self._tactic.replacements:
            return status
        status = status._replace(can_run=status.can_run or RUN in self._tactic.replacements)
        if self._performance and self._performance.skill.replaces:
            return status._replace(running=True, handing_over=False, stance=None)
        return status

    def drive(self, request: Request, robot: Robot) -> Request:
        """Return the request for the robot's own motions. Call this in every cycle. A skill that fails is given up."""
        if not self._tactic.has_skills and self._performance is None:
            return request
        if self._performance and not self._tactic.owns(self._performance.skill):  # The tactic has been reloaded.
            self.drop()
        wanted = self._wanted_skill(request, robot)
        performance = self._performance
        if wanted is None and performance is None:
            return request
        if performance and wanted != performance.name:
            if wanted is None and self._must_finish(performance, request, robot):
                return self._perform(performance, robot.senses(Halt()))
            performance = self._performance = None
        if wanted is None:
            return request
        senses = robot.senses(request)
        if performance is None:
            skill = self._tactic.start_skill(wanted, self._robot_type, senses)
            if skill is None:
                return Halt()
            performance = self._performance = _Performance(wanted, skill, np.zeros(skill.signature.outputs))
        performance.cycles_unwanted = 0
        return self._perform(performance, senses)

    def _wanted_skill(self, request: Request, robot: Robot) -> str | None:
        """Return the name of the user's skill that serves this request, if there is one."""
        replacements = self._tactic.replacements
        if isinstance(request, Play):
            if self._tactic.has_skill(request.name):
                return request.name
            return replacements.get(GET_UP) if request.name.startswith("get_up") else None
        if not replacements or robot.status().busy:
            return None
        return next((replacements[part] for part in robot.parts_for(request) if part in replacements), None)

    def _must_finish(self, performance: _Performance, request: Request, robot: Robot) -> bool:
        """Tell whether the skill keeps the body for now. The team's own motions begin from a calm stance."""
        performance.cycles_unwanted += 1
        is_urgent = isinstance(request, Play) or robot.body.posture is not Posture.UPRIGHT
        if not performance.skill.replaces or is_urgent or performance.cycles_unwanted > _LONGEST_HAND_BACK:
            return False
        if robot.abilities.agile and self._tactic.replacements.get(RUN) == performance.name:
            return False  # An agile robot's strike takes over at any speed.
        return not self._tactic.ask_skill(performance.skill, "done", (robot.senses(Halt()),), bool)

    def _perform(self, performance: _Performance, senses: Senses) -> Request:
        skill = performance.skill
        network = self._tactic.network_of(performance.name)
        senses = _within_top_speeds(senses, skill)
        angles = None
        if network and performance.cycles % skill.cycles_per_decision == 0:
            inputs = self._tactic.ask_skill(skill, "observe", (senses,), answers.checked_values, network.inputs)
            if inputs is None:
                network = None
            else:
                performance.outputs = _bounded(network(inputs[None])[0], dict(network.notes))
        if network:
            given = senses, performance.outputs
            angles = self._tactic.ask_skill(skill, "act", given, answers.checked_values, len(senses.joints))
        if angles is None:
            self._tactic.give_up(performance.name)
            self.drop()
            return Halt()
        performance.cycles += 1
        return Joints(angles, skill.gains, leaves_neck=PARTS.get(skill.replaces or "") in (RUN, STRIKE, KICK))


def _bounded(outputs: Floats, notes: dict[str, str]) -> Floats:
    """Clip a network's outputs to the range from -1 to 1, if its file notes that training did so."""
    return np.clip(outputs, -1.0, 1.0) if notes.get("clipped") == "yes" else outputs


def _within_top_speeds(senses: Senses, skill: Skill) -> Senses:
    """Shorten an order that the skill cannot follow. It keeps its direction, and its rate of turn is cut separately."""
    if skill.top_speeds is not None:
        forward, backward, sideways, turn = skill.top_speeds
        along = forward if senses.order[0] > 0 else backward
        senses.order[:2] /= max(math.hypot(senses.order[0] / along, senses.order[1] / sideways), 1.0)
        senses.order[2] = min(max(senses.order[2], -turn), turn)
    return senses
