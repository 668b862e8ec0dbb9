"""One player's instance of the user's tactic, and the guard round it.

Each method takes the shipped team's answer and returns the one to use. That is the same object where there is no
tactic, where the tactic leaves it alone, and where the tactic fails.
"""

from collections.abc import Callable, Mapping
from random import Random
from typing import Any, TypeVar

from agents.decisions.situation import Situation
from agents.intents import AT_THE_BALL, Beam, GoTo, Intent
from agents.motion.requests import Halt, Joints, Play, Request
from agents.platform import Senses
from agents.tactic import answers
from agents.tactic.base import Skill, Tactic
from agents.tactic.drawing import Drawing, Easel
from agents.tactic.fields import pack, unpack
from agents.tactic.source import TacticSource
from basics.errors import UserError, printable
from basics.user_code import describe_failure
from strategy.hero import Candidate
from strategy.marking import Mark
from strategy.on_ball import Choice

T = TypeVar("T")


class TacticRunner:
    def __init__(self, seed: int) -> None:
        self.faults: list[str] = []
        self._seed = seed
        self._source: TacticSource | None = None
        self._tactic: Tactic | None = None

    def configure(self, source: TacticSource | None) -> None:
        """A tactic whose files have not changed keeps its instance, and so its memory."""
        if source == self._source:
            return
        try:
            self._tactic = source.instance() if source else None
        except UserError as error:
            self.faults.append(str(error))
            return
        self._source, self._easel = source, Easel()
        self._reported: set[tuple[str, str]] = set()
        self._said: dict[str, float] = {}
        self._skill: tuple[str, Skill] | None = None  # that has the body
        self._performable = {*source.motions, *source.networks} if source else set()
        if self._tactic:
            self._tactic.draw, self._tactic.random = self._easel, Random(self._seed)

    def decide(self, situation: Situation, intent: Intent) -> Intent:
        """While play is stopped for a kick-off, going anywhere would only keep the player from its place."""
        if self._tactic is None:
            return intent
        if not situation.is_hero:
            self._easel.wipe("choose")
        own = self._ask(self._tactic, "decide", (situation, intent), intent, answers.checked_intent, self._performable)
        return intent if isinstance(intent, Beam) and isinstance(own, (GoTo, *AT_THE_BALL)) else own

    def vote_for_hero(self, situation: Situation, candidates: tuple[Candidate, ...]) -> tuple[Candidate, ...]:
        """With the tactic's player first, if that is a candidate."""
        best, numbers = candidates[0].number, situation.competition.numbers
        number = self._ask(
            self._tactic,
            "vote_for_hero",
            (situation, candidates),
            best,
            answers.checked_index,
            numbers,
            "a shirt number",
        )
        return candidates if number == best else tuple(sorted(candidates, key=lambda each: each.number != number))

    def propose_roles(self, situation: Situation, roles: tuple[int, ...]) -> tuple[int, ...]:
        return self._ask(self._tactic, "propose_roles", (situation, roles), roles, answers.checked_roles, len(roles))

    def mark(self, situation: Situation, marks: tuple[Mark, ...]) -> tuple[Mark, ...]:
        size = situation.competition.team_size
        return self._ask(self._tactic, "mark", (situation, marks), marks, answers.checked_marks, size)

    def choose(self, situation: Situation, options: tuple[Choice, ...]) -> Choice:
        size = situation.competition.team_size
        return self._ask(self._tactic, "choose", (situation, options), options[0], answers.checked_choice, size)

    def say(self, situation: Situation) -> int | None:
        """The tactic's fields, packed."""
        if self._source is None:
            return None
        fields = self._source.fields
        packed: int | None = self._ask(self._tactic, "say", (situation,), None, lambda values: pack(fields, values))
        self._said = {} if packed is None else unpack(fields, packed)
        return packed

    def unpack(self, heard: Mapping[int, int]) -> dict[int, Mapping[str, float]]:
        source = self._source
        return {sender: unpack(source.fields, packed) for sender, packed in heard.items()} if source else {}

    def shown(self) -> tuple[tuple[Drawing, ...], dict[str, float], dict[str, float]]:
        """What the tactic has drawn, plotted and said."""
        return (*self._easel.shown(), dict(self._said)) if self._source else ((), {}, {})

    def drive(self, request: Request, senses: Senses) -> Request:
        """The joints' targets in place of a request to play one of the tactic's skills. One that fails is given up."""
        if self._source is None or not isinstance(request, Play) or request.name not in self._source.networks:
            self._skill = None
            return request
        name, network = request.name, self._source.networks[request.name]
        skill = self._skill[1] if self._skill and self._skill[0] == name else self._start(name, senses)
        inputs = self._ask(skill, "observe", (senses,), None, answers.checked_values, network.inputs, required=True)
        outputs = None if inputs is None else network(inputs[None])[0]
        count = len(senses.joints)
        angles = (
            None
            if outputs is None
            else self._ask(skill, "act", (senses, outputs), None, answers.checked_values, count, required=True)
        )
        if angles is None:
            self._performable.discard(name)
            return Halt()
        return Joints(angles)

    def _start(self, name: str, senses: Senses) -> Skill | None:
        if self._tactic is None or name not in self._performable:
            return None
        try:
            skill = self._tactic.skills[name]()
            skill.start(senses)
        except (Exception, SystemExit) as error:
            self._report_error(error)
            return None
        self._skill = name, skill
        return skill

    def _ask(
        self,
        owner: object,
        name: str,
        given: tuple[Any, ...],
        shipped: T,
        check: Callable[..., T],
        *limits: Any,
        required: bool = False,
    ) -> T:
        """Call the method `name` of `owner`, and `check` its answer against the `limits`."""
        if owner is None:
            return shipped
        self._easel.begin(name)
        try:
            method = getattr(owner, name)
            answer = method(*given)
        except (Exception, SystemExit) as error:
            self._report_error(error, getattr(owner, name, None))
            return shipped
        try:
            return shipped if answer is shipped and not required else check(answer, *limits)
        except Exception as error:
            self._report(self._where(method), f"the answer of `{name}` is wrong: {printable(str(error), 200)}")
            return shipped

    def _report_error(self, error: BaseException, method: object = None) -> None:
        """A tactic that has run out of time would do so again, so it rests until its file is saved."""
        assert self._source is not None
        path = self._source.path
        where, _, problem = describe_failure(error, path).removeprefix(str(path)).partition(": ")
        self._report(f"{path}{where}" if where else self._where(method), problem)
        if isinstance(error, TimeoutError):
            self._tactic = None

    def _where(self, method: object) -> str:
        assert self._source is not None
        code, path = getattr(method, "__code__", None), str(self._source.path)
        return f"{path}, line {code.co_firstlineno}" if code and code.co_filename == path else path

    def _report(self, where: str, problem: str) -> None:
        """Once for each line and kind of problem, whatever values it names."""
        key = where, problem.partition(":")[0]
        if key not in self._reported:
            self._reported.add(key)
            self.faults.append(f"{where}: {problem}")
