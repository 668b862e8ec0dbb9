"""What a league file may say, and the matches that follow from it."""

import re
import shlex
from itertools import combinations
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import AfterValidator, Field, StrictInt, model_validator

from basics.documents import Model
from basics.spelling import respelt
from lab.analysis.measures import check_measure
from soccer.competition import Competition
from soccer.competitions import MUJOCO, SIMSPARK

_SEEDS = 2**24


def _command(*placeholders: str) -> AfterValidator:
    def check(text: str) -> str:
        try:
            shlex.split(text)
        except ValueError as error:
            raise ValueError(f"cannot be split into words: {str(error).lower()}") from None
        if missing := [f"{{{name}}}" for name in placeholders if f"{{{name}}}" not in text]:
            raise ValueError(f"needs {' and '.join(missing)}, since each match gets its own free ports")
        return text

    return AfterValidator(check)


def _check_name(name: str) -> str:
    if not (name.isascii() and name[:1].isalnum() and name.replace("-", "").replace("_", "").isalnum()) or name[32:]:
        raise ValueError("a team's name is up to 32 letters, digits, - and _, and starts with a letter or digit")
    return name


class TeamEntry(Model):
    """Our team, with the shipped configuration or with `config`; or any team, by its start `command`."""

    config: str | None = None
    command: Annotated[str, _command("port")] | None = None
    folder: str = "."  # where the command runs

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.config and self.command:
            raise ValueError("give config for our team or command for another, not both")
        return self


class ServerEntry(Model):
    command: Annotated[str, _command("agent_port", "monitor_port")] | None = None  # None for the platform's own
    folder: str = "."
    sync: bool = True  # of that server: wait for every agent, and run flat out


class Fixture(NamedTuple):
    """One game of a pair of teams. `first` is on the left in odd games."""

    first: str
    second: str
    game: int

    @staticmethod
    def of_label(label: str) -> "Fixture | None":
        found = re.fullmatch(r"([^.]+)\.([^.]+)\.([0-9]+)", label)
        return Fixture(found[1], found[2], int(found[3])) if found else None

    @property
    def pair(self) -> tuple[str, str]:
        return self.first, self.second

    @property
    def sides(self) -> tuple[str, str]:
        return (self.first, self.second) if self.game % 2 else (self.second, self.first)

    @property
    def label(self) -> str:
        return f"{self.first}.{self.second}.{self.game:04}"


class League(Model):
    version: Literal[1] = 1
    platform: Literal["simspark", "mujoco"] = "simspark"
    teams: dict[Annotated[str, AfterValidator(_check_name)], TeamEntry]
    baseline: str | None = None  # each other team plays only this one
    games: StrictInt = Field(default=20, ge=1, le=2000)  # of each pair
    verdict: Annotated[str, AfterValidator(check_measure)] = "goals"  # the one measure that decides
    stop_early: bool = False  # a pair plays only until the sequential test has an answer
    negligible: float = Field(default=0, ge=0)  # a difference that is shown to be smaller is an answer too
    duration: float = Field(default=600, gt=0, le=600)  # game seconds
    players: StrictInt = Field(default=11, ge=1, le=11)  # on each side
    time_limit: float | None = Field(default=None, ge=1, le=86_400)  # wall seconds for one match
    seed: StrictInt = Field(default=1, ge=0, lt=_SEEDS)
    server: ServerEntry = ServerEntry()

    @model_validator(mode="before")
    @classmethod
    def _completed(cls, data: Any) -> Any:
        """Fill in the platform's defaults, and spell the baseline as its team is spelt."""
        if not isinstance(data, dict):
            return data
        if isinstance(data.get("teams"), dict):
            data = data | {"baseline": respelt(data.get("baseline"), data["teams"])}
        on_mujoco = data.get("platform") == MUJOCO.name
        return {"players": MUJOCO.team_size, "duration": MUJOCO.rules.half_seconds} | data if on_mujoco else data

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not 2 <= len(self.teams) <= 24:
            raise ValueError(f"a league needs from 2 to 24 teams, not {len(self.teams)}")
        if self.baseline is not None and self.baseline not in self.teams:
            raise ValueError(f"the baseline must be one of the teams: {', '.join(self.teams)}")
        if self.negligible and not self.stop_early:
            raise ValueError("negligible says when to stop early, so it needs stop_early: true")
        if self.players > self.competition.team_size:
            raise ValueError(f"a team on {self.platform} has up to {self.competition.team_size} players")
        if self.competition is MUJOCO and self.duration > MUJOCO.rules.half_seconds:
            raise ValueError(f"the MuJoCo server plays one half, so duration is at most {MUJOCO.rules.half_seconds:g}")
        return self

    @property
    def competition(self) -> Competition:
        return MUJOCO if self.platform == MUJOCO.name else SIMSPARK

    @property
    def pairs(self) -> list[tuple[str, str]]:
        if self.baseline:
            return [(name, self.baseline) for name in self.teams if name != self.baseline]
        return list(combinations(self.teams, 2))

    @property
    def fixtures(self) -> list[Fixture]:
        """The games of a league that has no results yet. `Schedule` has those of one that does."""
        return [Fixture(*pair, game) for game in range(1, self.games + 1) for pair in self.pairs]

    @property
    def numbers(self) -> list[int]:
        """The shirts that play. A short team is the goalkeeper and the highest numbers; a lone player is a forward."""
        numbers = list(self.competition.numbers)
        return [1, *numbers[1 - self.players :]] if self.players > 1 else numbers[-1:]

    @property
    def seconds_allowed(self) -> float:
        return self.time_limit or 300 + 20 * self.duration

    def needs_sockets(self, pair: tuple[str, str]) -> bool:
        """Return False only if two of our own teams meet on the built-in server in sync mode."""
        return bool(self.server.command or not self.server.sync or any(self.teams[n].command for n in pair))

    def seed_of(self, fixture: Fixture) -> int:
        return (self.seed * 10_007 + fixture.game) % _SEEDS


class Job(Model):
    """All that one match between processes needs. It is kept as job.json in the match's folder."""

    league: League
    base: Path  # the league file's folder, which its paths are relative to
    fixture: Fixture
    configs: dict[str, Path | None]  # of our own teams; None for the shipped one
    record: bool = False
