"""The class that a user's tactic derives from."""

from collections.abc import Mapping, Sequence
from random import Random
from typing import ClassVar

from agents.intents import Intent
from agents.situation import Situation
from agents.skills.skill import Skill
from agents.tactic.drawing import Canvas
from agents.tactic.fields import SayField
from strategy.hero import Candidate
from strategy.marking import Mark
from strategy.on_ball import Choice


class Tactic:
    """Each player has its own instance, made with no arguments, and its own copy of the file's variables.

    Every method is given what the shipped team would do, so override only those that you want to change. If one raises
    or returns nonsense, that is reported once, and the player does what the shipped team would.
    """

    says: ClassVar[Mapping[str, SayField]] = {}  # the fields of `say`, by name
    motions: ClassVar[Mapping[str, str]] = {}  # keyframe files to `Perform`, by name; relative to the tactic's file
    skills: ClassVar[Mapping[str, type[Skill]]] = {}  # to `Perform` by name, or in the place of one of the team's

    draw: Canvas  # shows in the inspector
    random: Random  # this player's own, from the match's seed

    def decide(self, situation: Situation, intent: Intent) -> Intent:
        """Return what this player does until its next decision, which comes within a quarter of a second."""
        return intent

    def vote_for_hero(self, situation: Situation, candidates: Sequence[Candidate]) -> int:
        """Return the number of the player who should go for the ball. `candidates` has the best first."""
        return candidates[0].number

    def propose_roles(self, situation: Situation, roles: Sequence[int]) -> Sequence[int]:
        """Return a different role for each player: number n takes `roles[n - 1]`, an index into `situation.lineup`."""
        return roles

    def mark(self, situation: Situation, marks: Sequence[Mark]) -> Sequence[Mark]:
        """Return which roles leave their places to mark, and where they stand."""
        return marks

    def choose(self, situation: Situation, options: Sequence[Choice]) -> Choice:
        """Return how the Hero plays the ball: one of `options`, which has the best first, or your own `Choice`."""
        return options[0]

    def say(self, situation: Situation) -> Mapping[str, float] | None:
        """Return a value for each field of `says`, or None to say nothing. Team-mates find it in `situation.said`."""
        return None
