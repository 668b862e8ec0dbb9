"""How well one team's messages arrive, and how well its players agree."""

import math
from collections import deque
from collections.abc import Mapping
from typing import NamedTuple

from agents.player import Player
from comms.say.radio import Fate

_DELAY = 2  # cycles from saying to hearing


class Glimpse(NamedTuple):
    """The part of one player's cycle that is measured."""

    is_hero: bool
    role: int
    said: str | None
    accepted: tuple[str, ...]

    @staticmethod
    def of(player: Player) -> "Glimpse":
        decision = player.decision
        accepted = tuple([each.heard.text for each in player.heard if each.fate is Fate.ACCEPTED])
        return Glimpse(decision.is_hero, decision.role, decision.say, accepted)


class Agreement:
    def __init__(self) -> None:
        self._recent: deque[Mapping[int, Glimpse]] = deque(maxlen=_DELAY + 1)
        self._said = 0  # messages
        self._delivered = 0  # messages that every team-mate accepted
        self._cycles = 0
        self._distinct_roles = 0  # cycles in which no two players had the same role
        self._open_cycles = 0
        self._single_hero = 0  # cycles of open play with exactly one Hero

    def add(self, team: Mapping[int, Glimpse], open_play: bool) -> None:
        """Count one cycle. `team` has each player's glimpse by its shirt number."""
        self._cycles += 1
        self._distinct_roles += len({player.role for player in team.values()}) == len(team)
        self._open_cycles += open_play
        self._single_hero += open_play and sum(player.is_hero for player in team.values()) == 1
        self._recent.append(team)
        if len(self._recent) > _DELAY:
            for speaker, earlier in self._recent[0].items():
                if earlier.said is not None:
                    listeners = (player for number, player in team.items() if number != speaker)
                    self._said += 1
                    self._delivered += all(earlier.said in listener.accepted for listener in listeners)

    def figures(self, prefix: str = "") -> dict[str, float]:
        return {
            f"{prefix}messages_said": self._said,
            f"{prefix}heard_by_all_share": share(self._delivered, self._said),
            f"{prefix}single_hero_share": share(self._single_hero, self._open_cycles),
            f"{prefix}distinct_roles_share": share(self._distinct_roles, self._cycles),
        }


def share(part: float, whole: float) -> float:
    return part / whole if whole else math.nan
