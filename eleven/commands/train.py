"""`eleven train`."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Context, Exit, Option

from basics import extras
from basics.errors import UserError, printable
from eleven.cli import JsonFlag, PlatformOption, new_app, warn_of_no_effect

if TYPE_CHECKING:
    from lab.learning.recipes.stages import Stages
    from lab.learning.result import Result
    from lab.learning.training import Options

app = new_app()

_ATTEMPTS = 12  # With so many, a single training measures the figures that players plan with.


@app.command()
def train(
    context: Context,
    skill: Annotated[
        str,
        Argument(
            help="A task: run, strike, approach, kick, pose-filter, or your own .py file; walk or strike for the T1."
            " Or a recipe: nao, t1, or your own .yaml file."
        ),
    ],
    robot_type: Annotated[int, Option("--type", min=0, max=4, help="The NAO's type.")] = 1,
    out: Annotated[Path | None, Option(help="By default a folder in runs/. A training there is resumed.")] = None,
    start: Annotated[Path | None, Option("--from", help="Continue from this policy or checkpoint.")] = None,
    steps: Annotated[
        int | None, Option(min=1, help="In all, with those already done. For a recipe: at most so many in a stage.")
    ] = None,
    robots: Annotated[
        int | None, Option(min=1, max=8192, help="How many practise side by side. By default 256, or 128 for a .py.")
    ] = None,
    config: Annotated[Path | None, Option(help="A team.yaml in place of the shipped one.")] = None,
    capture: Annotated[list[Path] | None, Option(help="For pose-filter: a capture to learn from.")] = None,
    settings: Annotated[
        list[str] | None, Option("--set", help="NAME=NUMBER: change a setting or a reward's weight. See --list.")
    ] = None,
    listing: Annotated[bool, Option("--list", help="List the task's rewards and settings, and train nothing.")] = False,
    stage: Annotated[str | None, Option(help="For a recipe: train only this stage and those that it needs.")] = None,
    attempts: Annotated[int | None, Option(min=1, max=10_000, help="For each measure at the end.")] = None,
    workers: Annotated[int | None, Option(min=1, max=256, help="Cores to use. By default all, up to 8.")] = None,
    platform: PlatformOption = None,
    seed: Annotated[int, Option(min=0, max=2**30)] = 1,
    as_json: JsonFlag = False,
) -> None:
    """Learn a neural skill, and write it as an ONNX file that team.yaml can name."""
    extras.require("learn")
    from lab.learning.recipes.recipe_file import find_recipe
    from lab.learning.threads import default_workers

    workers = workers or default_workers()
    if recipe := find_recipe(skill):
        from lab.learning.recipes.stages import Stages

        stage_flags = "--type", "--from", "--capture", "--set", "--seed", "--list"
        warn_of_no_effect(context, "with a recipe, whose stages have their own", *stage_flags)
        stages = Stages(recipe, out or Path("runs", recipe.stem), workers, steps, robots, config)
        if platform not in (None, stages.recipe.platform):
            raise UserError(f"{recipe} is a recipe for the platform {stages.recipe.platform}, not {platform}.")
        return _run_recipe(stages, stage, attempts, as_json)
    warn_of_no_effect(context, "without a recipe", "--stage")
    if skill == "pose-filter":
        from lab.learning.nao import pose_filter

        flags = "--type", "--robots", "--config", "--set", "--workers", "--platform", "--attempts", "--list"
        warn_of_no_effect(context, "with pose-filter", *flags)
        folder = out or Path("runs", skill)
        return _report(pose_filter.train(capture or [], folder, steps or pose_filter.STEPS, start, seed), as_json)

    from lab.learning.finding import find_task
    from lab.learning.training import Options

    warn_of_no_effect(context, "except with pose-filter", "--capture")
    chosen_platform = find_task(skill, platform or _platform_of(config)).signature.platform
    name = Path(skill).stem
    if chosen_platform == "mujoco":
        warn_of_no_effect(context, "on the T1, which has no types", "--type")
    else:
        name += f"-type{robot_type}"
    options = Options(
        skill=skill,
        robot_type=robot_type,
        out=out or Path("runs", name),
        steps=steps,
        start=start,
        config=config,
        robots=robots,
        seed=seed,
        platform=chosen_platform,
        settings=dict(map(_setting, settings or [])),
        workers=workers,
    )
    if listing:
        return _list(options, as_json)
    return _report(_train_and_measure(context, options, attempts or _ATTEMPTS), as_json)


def _train_and_measure(context: Context, options: "Options", attempts: int) -> "Result":
    from lab.learning import training
    from lab.learning.fielding import is_team_skill, note_abilities

    task = training.task_of(options)
    is_measured = is_team_skill(task.signature)
    if not is_measured:
        warn_of_no_effect(context, "on your own skill, which `eleven skill measure` measures", "--attempts")
        if task.signature.platform == "mujoco":
            warn_of_no_effect(context, "on your own skill for the T1", "--config")
    result = training.train(options)
    if is_measured:
        signatures = (*task.also_trains, task.signature)
        files = {each.skill: options.out / training.network_name(each, options.robot_type) for each in signatures}
        note_abilities(files, task.signature.platform, options.robot_type, options.config, attempts)
    return result


def _run_recipe(stages: "Stages", stage: str | None, attempts: int | None, as_json: bool) -> None:
    from lab.learning.recipes.report import print_result, result_as_json
    from lab.learning.recipes.running import RecipeResult, run_recipe

    if stage is None:
        result = run_recipe(stages, attempts)
    else:
        stages.check()
        stages.train(stages.named(stage), set())
        result = RecipeResult(list(stages.files_of(stages.named(stage)).values()), None, [])
    if as_json:
        print(json.dumps(result_as_json(result)))
    else:
        print_result(result)
    if missed := [verdict for verdict in result.verdicts if not verdict.met]:
        print(f"The result misses {len(missed)} of the {len(result.verdicts)} stated figures.", file=sys.stderr)
        raise Exit(1)


def _list(options: "Options", as_json: bool) -> None:
    from lab.learning.listing import listing_as_json, print_listing
    from lab.learning.training import task_of

    if as_json:
        print(json.dumps(listing_as_json(task_of(options))))
    else:
        print_listing(task_of(options))


def _report(result: "Result", as_json: bool) -> None:
    if as_json:
        print(json.dumps(result._asdict(), default=str))
    else:
        print(f"Wrote {result.network} and {result.curves}.")


def _platform_of(config: Path | None) -> str | None:
    from team.settings.config import load_config

    return load_config(config).competition.name if config else None


def _setting(text: str) -> tuple[str, float]:
    name, _, number = text.partition("=")
    try:
        return name.strip().lower(), float(number)
    except ValueError:
        raise UserError(f"--set takes NAME=NUMBER, such as exploration=0.05, not '{printable(text)}'.") from None
