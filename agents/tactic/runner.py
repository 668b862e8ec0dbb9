"""One player's instance of the user's tactic, and the handling of its faults.

Each method takes the shipped team's answer and returns the one to use. That is the same object where there is no
tactic, where the tactic leaves it alone, and where the tactic fails.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import partial
from operator import methodcaller
from random import Random
from time import perf_counter
from typing import Any, TypeVar

from agents.intents import AT_THE_BALL, Beam, GoTo, Intent
from agents.neural.loading import AnyNetwork
from agents.situation import Situation
from agents.skills.senses import Senses
from agents.skills.skill import Skill
from agents.tactic import answers
from agents.tactic.base import Tactic
from agents.tactic.drawing import Drawing, Easel
from agents.tactic.faults import definition_of, fault_kind, warning_at
from agents.tactic.fields import pack, unpack
from agents.tactic.guard import Hang, TimeIsUp, call_guarded
from agents.tactic.slowness import ALLOWED_SECONDS, TimeAccount
from agents.tactic.source import TacticSource
from basics.errors import UserError, printable
from basics.user_code import name_failure, place_of_failure
from strategy.hero import Candidate
from strategy.marking import Mark
from strategy.on_ball import Choice

T = TypeVar("T")


class TacticRunner:
    def __init__(self, seed: int) -> None:
        self.faults: list[str] = []  # and warnings, each once. The list only grows.
        self.failed_calls = 0  # that raised, hung or gave a wrong answer
        self.replacements: dict[str, str] = {}  # the skills that replace one of the team's, by that part
        self._seed = seed
        self._source: TacticSource | None = None
        self._tactic: Tactic | None = None  # also None while it is switched off

    def configure(self, source: TacticSource | None) -> None:
        """Take up a new tactic. One whose files have not changed keeps its instance, and so its memory."""
        if source == self._source:
            return
        try:
            self._instance = source.instance() if source else None
        except UserError as error:
            self.faults.append(str(error))
            self.failed_calls += 1
            return
        self._source = source
        self._tactic = self._instance.tactic if self._instance else None
        self._easel = Easel()
        self._reported: set[tuple[str, ...]] = set()
        self._time_accounts: dict[str, TimeAccount] = defaultdict(TimeAccount)  # by the method's name
        self._said: dict[str, float] = {}
        self._skill: Skill | None = None  # the one that was started last
        self.replacements = dict(source.replacements) if source else {}
        self._performable = {*source.motions, *source.networks} if source else set()
        if source and self._tactic is not None:
            self._tactic.draw = self._easel
            self._tactic.random = Random(self._seed)
            self.faults += source.warnings

    def decide(self, situation: Situation, intent: Intent) -> Intent:
        """Return what the player does. While it is being placed for a kick-off, it is not sent anywhere else."""
        if self._tactic is None:
            return intent
        if not situation.is_hero:
            self._easel.wipe("choose")
        own = self._ask(self._tactic, "decide", (situation, intent), intent, answers.checked_intent, self._performable)
        return intent if isinstance(intent, Beam) and isinstance(own, (GoTo, *AT_THE_BALL)) else own

    def vote_for_hero(self, situation: Situation, candidates: tuple[Candidate, ...]) -> tuple[Candidate, ...]:
        """Return the candidates with the tactic's player first, if that is one of them."""
        best = candidates[0].number
        limits = situation.competition.numbers, "a shirt number"
        number = self._ask(self._tactic, "vote_for_hero", (situation, candidates), best, answers.checked_index, *limits)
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
        """Return the tactic's fields packed into one number, or None if it has nothing to say."""
        if self._source is None:
            return None
        fields = self._source.fields
        packed: int | None = self._ask(self._tactic, "say", (situation,), None, partial(pack, fields))
        self._said = {} if packed is None else unpack(fields, packed)
        return packed

    def unpack(self, heard: Mapping[int, int]) -> dict[int, Mapping[str, float]]:
        """Return the fields in the packed numbers that team-mates have said, by the sender's shirt number."""
        source = self._source
        return {sender: unpack(source.fields, packed) for sender, packed in heard.items()} if source else {}

    def shown(self) -> tuple[tuple[Drawing, ...], dict[str, float], dict[str, float]]:
        """Return what the tactic has drawn, plotted and said."""
        return (*self._easel.shown(), dict(self._said)) if self._source else ((), {}, {})

    @property
    def has_skills(self) -> bool:
        return self._source is not None and bool(self._source.networks)

    def has_skill(self, name: str) -> bool:
        return self._source is not None and name in self._source.networks

    def network_of(self, name: str) -> AnyNetwork | None:
        """Return the network of the skill, or None if the skill has been given up."""
        return self._source.networks[name] if self._source and self._tactic and name in self._performable else None

    def start_skill(self, name: str, robot_type: int, senses: Senses) -> Skill | None:
        """Return a new instance of the skill, started on these senses. One that fails to start is given up."""
        if self._tactic is None or name not in self._performable:
            return None
        try:
            skill = call_guarded(self._tactic.skills[name])
            skill.robot_type = robot_type
            call_guarded(skill.start, senses)
        except BaseException as error:
            self._report_error(error)
            self.give_up(name)
            return None
        self._skill = skill
        return skill

    def owns(self, skill: Skill) -> bool:
        """Tell whether this instance was started since the tactic was last loaded."""
        return skill is self._skill

    def ask_skill(
        self, skill: Skill, name: str, given: tuple[Any, ...], check: Callable[..., T], *limits: Any
    ) -> T | None:
        """Call the skill's method of that name. Returns its checked answer, or None if it failed."""
        return self._ask(skill, name, given, None, check, *limits, required=True)

    def give_up(self, name: str) -> None:
        """Use that skill no more until the tactic is saved. The team's own then plays the part that it replaced."""
        self._performable.discard(name)
        self.replacements = {part: skill for part, skill in self.replacements.items() if skill != name}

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
        started = perf_counter()
        try:
            answer = call_guarded(methodcaller(name, *given), owner)
        except BaseException as error:
            self._report_error(error, _method(owner, name))
            return shipped
        self._warn_if_slow(owner, name, perf_counter() - started)
        if answer is shipped and not required:
            return shipped
        try:
            return call_guarded(check, answer, *limits)  # which may run the tactic's code, such as a `__float__`
        except Exception as error:
            self.failed_calls += 1
            problem = f"the answer of `{name}` is wrong: {printable(str(error))}"
            self._report(f"{self._place_of(_method(owner, name))}: {problem}")
        except BaseException as error:
            self._report_error(error, _method(owner, name))
        return shipped

    def _warn_if_slow(self, owner: object, name: str, seconds: float) -> None:
        """Warn if the calls of a method take too long.

        This is the only use of the wall clock in a player, and it changes no decision.
        """
        if self._time_accounts[name].is_overdrawn_by(seconds):
            problem = (
                f"`{name}` is slow, and makes the team miss cycles. It took {1000 * seconds:.0f} ms,"
                f" and should stay under {1000 * ALLOWED_SECONDS:.0f} ms."
            )
            self._report(warning_at(self._place_of(_method(owner, name)), problem))

    def _report_error(self, error: BaseException, method: object = None) -> None:
        """Report what the tactic raised, or raise it again if it is meant to end the whole match.

        A tactic that has hung would do so again, so it is switched off until one of its files is saved.
        """
        if isinstance(error, KeyboardInterrupt | TimeIsUp):
            raise error
        assert self._source is not None
        self.failed_calls += 1
        place = place_of_failure(error, self._source.texts) or self._place_of(method)
        self._report(f"{place}: {name_failure(error)}")
        if isinstance(error, Hang):
            self._tactic = None
            self.replacements = {}

    def _place_of(self, method: object) -> str:
        assert self._source is not None
        return definition_of(method, self._source.texts) or str(self._source.path)

    def _report(self, fault: str) -> None:
        """Report a fault once for each line and kind, whatever values it names."""
        if fault_kind(fault) not in self._reported:
            self._reported.add(fault_kind(fault))
            self.faults.append(fault)


def _method(owner: object, name: str) -> object:
    return getattr(type(owner), name, None)
