"""What a league file may say, and the matches that follow from it."""

import shlex
from itertools import combinations
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import AfterValidator, BeforeValidator, Field, StrictInt, model_validator

from basics.documents import Model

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


def _blank_is_default(value: Any) -> Any:
    return {} if value is None else value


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
    command: Annotated[str, _command("agent_port", "monitor_port")] | None = None  # None for the arena
    folder: str = "."
    sync: bool = True  # of the arena: wait for every agent, and run flat out


class Fixture(NamedTuple):
    """One game of a pair of teams. `first` is on the left in odd games."""

    first: str
    second: str
    game: int

    @property
    def sides(self) -> tuple[str, str]:
        return (self.first, self.second) if self.game % 2 else (self.second, self.first)

    @property
    def label(self) -> str:
        return f"{self.first}.{self.second}.{self.game:04}"


class League(Model):
    version: Literal[1] = 1
    teams: dict[Annotated[str, AfterValidator(_check_name)], Annotated[TeamEntry, BeforeValidator(_blank_is_default)]]
    baseline: str | None = None  # each other team plays only this one
    games: StrictInt = Field(default=20, ge=1, le=2000)  # of each pair
    duration: float = Field(default=600, gt=0, le=600)  # game seconds
    players: StrictInt = Field(default=11, ge=1, le=11)  # on each side
    time_limit: float | None = Field(default=None, ge=1, le=86_400)  # wall seconds for one match
    seed: StrictInt = Field(default=1, ge=0, lt=_SEEDS)
    server: Annotated[ServerEntry, BeforeValidator(_blank_is_default)] = ServerEntry()

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not 2 <= len(self.teams) <= 24:
            raise ValueError(f"a league needs from 2 to 24 teams, not {len(self.teams)}")
        if self.baseline is not None and self.baseline not in self.teams:
            raise ValueError(f"the baseline must be one of the teams: {', '.join(self.teams)}")
        return self

    @property
    def pairs(self) -> list[tuple[str, str]]:
        if self.baseline:
            return [(name, self.baseline) for name in self.teams if name != self.baseline]
        return list(combinations(self.teams, 2))

    @property
    def fixtures(self) -> list[Fixture]:
        """Round by round, so that a league that is stopped early has about as many games of each pair."""
        return [Fixture(*pair, game) for game in range(1, self.games + 1) for pair in self.pairs]

    @property
    def numbers(self) -> list[int]:
        """The shirts that play. A short team is the goalkeeper and the highest numbers; a lone player is a forward."""
        return [1, *range(13 - self.players, 12)] if self.players > 1 else [11]

    @property
    def seconds_allowed(self) -> float:
        return self.time_limit or 300 + 20 * self.duration

    def seed_of(self, fixture: Fixture) -> int:
        return (self.seed * 10_007 + fixture.game) % _SEEDS


class Job(Model):
    """All that one match needs. It is kept as job.json in the match's folder."""

    league: League
    base: Path  # the league file's folder, which its paths are relative to
    fixture: Fixture

    def config_of(self, name: str) -> Path | None:
        config = self.league.teams[name].config
        return self.base / config if config else None
