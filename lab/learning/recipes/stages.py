"""Training a recipe's stages. Each has a folder of its own, so each resumes, and a finished one is not run again."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from agents.nao.skills.kick import KICK
from agents.nao.skills.run import RUN
from agents.nao.skills.settings import Networks
from agents.nao.skills.strike import APPROACH, STRIKE
from agents.nao.world.autoencoder import POSE_FILTER
from agents.neural.loading import load_network
from basics.errors import UserError, printable
from lab.learning import checkpoint, training
from lab.learning.nao import pose_filter
from lab.learning.recipes.recipe_file import SUFFIXES, Recipe, Stage, load_recipe

POSE_FILTER_TASK = "pose-filter"

_PARTNERS = {"run": RUN, "strike": STRIKE, "approach": APPROACH, "kick": KICK}
_DEEPEST_NESTING = 8  # of recipes that need other recipes


@dataclass(frozen=True)
class Stages:
    """The stages of one recipe, and where they are trained."""

    path: Path
    out: Path
    workers: int = 1
    most_steps: int | None = None  # For each stage, in a short trial of the recipe.
    robots: int | None = None  # In place of each stage's.
    given_config: Path | None = None  # In place of the recipe's.
    depth: int = 0

    @cached_property
    def recipe(self) -> Recipe:
        return load_recipe(self.path)

    @property
    def config(self) -> Path | None:
        return self.given_config or (self.path.parent / self.recipe.config if self.recipe.config else None)

    def named(self, name: str) -> Stage:
        for stage in self.recipe.stages:
            if stage.name == name:
                return stage
        names = ", ".join(stage.name for stage in self.recipe.stages)
        raise UserError(f"{self.path} has no stage '{printable(name)}'. It has {names}.")

    def check(self) -> None:
        """Raise UserError for a fault in any stage, so that it does not show only after hours of training."""
        for stage in self.recipe.stages:
            try:
                self._check_stage(stage)
            except UserError as error:
                raise UserError(f"{self.path}, stage {stage.name}: {error}") from None

    def files_of(self, stage: Stage) -> dict[str, Path]:
        """Return the networks that the stage writes, by the skill's name."""
        folder = self.out / stage.name
        if stage.task == POSE_FILTER_TASK:
            return {POSE_FILTER.skill: folder / pose_filter.FILE_NAME}
        task = training.task_of(self._options(stage))
        return {
            each.skill: folder / training.network_name(each, stage.type) for each in (*task.also_trains, task.signature)
        }

    def train(self, stage: Stage, done: set[Path]) -> None:
        """Train the stage, and before it those that it needs. `done` has the folders of stages that need no visit."""
        if self.out / stage.name in done:
            return
        for source in stage.sources:
            if found := self._stage_of(source):
                found[0].train(found[1], done)
        start = stage.start and self._first_weights(stage.start)
        if stage.task == POSE_FILTER_TASK:
            captures = [self.path.parent / name for name in stage.captures]
            steps = self._steps(stage.steps or pose_filter.STEPS)
            pose_filter.train(captures or None, self.out / stage.name, steps, start or None, stage.seed, stage.layers)
        else:
            options = self._options(stage)
            steps = self._steps(stage.steps or training.task_of(options).steps)
            training.train(replace(options, steps=steps, start=start or None, partners=self._partners(stage)))
        done.add(self.out / stage.name)

    def _check_stage(self, stage: Stage) -> None:
        trained = self.files_of(stage)
        if unknown := [skill for skill in stage.gives or () if skill not in trained]:
            raise UserError(f"It cannot give '{printable(unknown[0])}', since it trains only {', '.join(trained)}.")
        if stage.practise_with and self.recipe.platform == "mujoco":
            raise UserError("practise_with is for the NAO's networks.")
        for source in stage.sources:
            found = self._stage_of(source)
            if found is None and not (self.path.parent / source).is_file():
                raise UserError(f"There is no file {printable(source)}.")
            if found and found[0] is not self:
                found[0].check()
        for skill, source in stage.practise_with.items():
            if (found := self._stage_of(source)) and skill not in found[0].files_of(found[1]):
                raise UserError(f"It is to practise with the {skill} of {printable(source)}, which trains none.")

    def _options(self, stage: Stage) -> training.Options:
        return training.Options(
            skill=str(self.path.parent / stage.task) if stage.task.endswith(".py") else stage.task,
            robot_type=stage.type,
            out=self.out / stage.name,
            config=self.config,
            robots=self.robots or stage.robots,
            seed=stage.seed,
            platform=self.recipe.platform,
            settings=stage.set,
            workers=self.workers,
            hidden=stage.layers,
        )

    def _steps(self, steps: int) -> int:
        return min(steps, self.most_steps or steps)

    def _stage_of(self, source: str) -> tuple["Stages", Stage] | None:
        """Return the recipe and the stage that `source` names, or None if it names a file."""
        file, _, name = source.rpartition(":")
        if Path(file).suffix.lower() not in SUFFIXES:
            return None if "." in source else (self, self.named(source))
        if self.depth >= _DEEPEST_NESTING:
            raise UserError(f"Recipes need each other more than {_DEEPEST_NESTING} deep, or in a circle.")
        path = self.path.parent / file
        other = replace(self, path=path, out=self.out.parent / path.stem, depth=self.depth + 1)
        return other, other.named(name)

    def _first_weights(self, source: str) -> Path:
        found = self._stage_of(source)
        if found is None:
            return self.path.parent / source
        stages, stage = found
        return (
            stages.out
            / stage.name
            / (pose_filter.FILE_NAME if stage.task == POSE_FILTER_TASK else checkpoint.FILE_NAME)
        )

    def _partners(self, stage: Stage) -> Networks:
        networks = {}
        for skill, source in stage.practise_with.items():
            found = self._stage_of(source)
            path = found[0].files_of(found[1])[skill] if found else self.path.parent / source
            networks[skill] = load_network(path, _PARTNERS[skill])
        return Networks(**networks)
