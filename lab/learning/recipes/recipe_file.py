"""What a recipe's file may say."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from basics.documents import FileName, Model, load_document
from basics.shipped import SHIPPED_CONFIG

SUFFIXES = (".yaml", ".yml")

StageName = Annotated[str, Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$")]  # It is also the stage's folder.
Partner = Literal["run", "strike", "approach", "kick"]

_RESERVED_NAMES = ("policies", "recipes")  # These folders lie beside the stages'.


class Stage(Model):
    """One training. Its keys are the options of `eleven train`.

    `from` and the values of `practise_with` name an earlier stage, or a stage of another recipe as `FILE.yaml:STAGE`.
    They may also name a network's file. File names are relative to the recipe.
    """

    name: StageName
    task: FileName
    type: Annotated[int, Field(ge=0, le=4)] = 1
    start: FileName | None = Field(default=None, alias="from")
    practise_with: dict[Partner, FileName] = Field(default_factory=dict)  # The NAO's other networks.
    steps: Annotated[int, Field(ge=1)] | None = None
    robots: Annotated[int, Field(ge=1, le=8192)] = 256
    layers: Annotated[list[Annotated[int, Field(ge=1, le=1024)]], Field(min_length=1, max_length=8)] | None = None
    seed: Annotated[int, Field(ge=0, le=2**30)] = 1
    set: dict[str, float] = Field(default_factory=dict)
    captures: list[FileName] = Field(default_factory=list)  # For the pose filter.
    gives: list[str] | None = None  # Of the skills that it trains, those that go into the result. By default all.

    @property
    def sources(self) -> list[str]:
        return [*filter(None, [self.start]), *self.practise_with.values()]


class Promise(Model):
    """A figure of `eleven skill measure` that the result should reach."""

    measure: str
    figure: str
    type: Annotated[int, Field(ge=0, le=4)] = 1
    length: Annotated[float, Field(ge=0.5, le=50)] | None = None
    at_least: float | None = None
    at_most: float | None = None

    @model_validator(mode="after")
    def _has_a_bound(self) -> Self:
        if self.at_least is None and self.at_most is None:
            raise ValueError("a figure needs at_least or at_most")
        return self


class Recipe(Model):
    version: Literal[1] = 1
    platform: Literal["simspark", "mujoco"] = "simspark"
    config: FileName | None = None  # The team.yaml whose motions the stages use, and whose player is measured.
    stages: Annotated[list[Stage], Field(min_length=1, max_length=100)]
    figures: Annotated[list[Promise], Field(max_length=100)] = Field(default_factory=list)
    attempts: Annotated[int, Field(ge=1, le=10_000)] = 100  # For each measure.

    @model_validator(mode="after")
    def _stages_come_in_order(self) -> Self:
        earlier: list[str] = []
        for stage in self.stages:
            if stage.name.lower() in (*_RESERVED_NAMES, *(name.lower() for name in earlier)):
                raise ValueError(f"among the stages, the name '{stage.name}' is taken. Choose another")
            for source in stage.sources:
                if "." not in source and source not in earlier:
                    raise ValueError(f"among the stages, '{stage.name}' needs '{source[:64]}', which is no earlier one")
            earlier.append(stage.name)
        return self


def load_recipe(path: Path) -> Recipe:
    return load_document(path, Recipe)


def shipped_recipes() -> dict[str, Path]:
    """Return the recipes of the shipped networks, by the names that `eleven train` knows them by."""
    folders = SHIPPED_CONFIG / "recipes", SHIPPED_CONFIG / "mujoco" / "recipes"
    return {path.stem: path for folder in folders for path in sorted(folder.glob("*.yaml"))}


def find_recipe(name: str) -> Path | None:
    """Return the file of the recipe that `name` stands for, or None if it stands for a single task."""
    if Path(name).suffix.lower() in SUFFIXES:
        return Path(name)
    return shipped_recipes().get(name.lower())
