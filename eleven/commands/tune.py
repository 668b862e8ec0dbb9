"""`eleven tune`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Context, Option

from basics.errors import UserError
from basics.extras import require
from eleven.cli import JsonFlag, PlatformOption, new_app, warn_of_no_effect

if TYPE_CHECKING:
    from lab.tuning.run import Result

app = new_app()


@app.command()
def tune(
    context: Context,
    settings: Annotated[
        list[str],
        Argument(metavar="SETTING...", help="Like marking.distance, marking.distance=1:2.5, or the group marking."),
    ],
    drill: Annotated[
        list[str] | None,
        Option(metavar="FILE", help="A drill, a folder of them, or a shipped one. Repeat it for more. By default all."),
    ] = None,
    matches: Annotated[float, Option(min=0, max=600, metavar="SECONDS", help="Judge by matches of this length.")] = 0,
    measure: Annotated[str, Option(help="What counts in a match, as in a league's verdict.")] = "threat",
    config: Annotated[Path | None, Option(help="Our team.yaml, in place of the shipped one.")] = None,
    opponent: Annotated[str, Option(metavar="CONFIG", help="Their team.yaml, or `shipped`.")] = "shipped",
    platform: PlatformOption = None,
    out: Annotated[Path, Option(metavar="DIR", help="A run there is resumed.")] = Path("runs/tune"),
    generations: Annotated[int, Option(min=0, help="In all, with those already done.")] = 10,
    population: Annotated[int, Option(min=4, max=10_000)] = 8,
    trials: Annotated[int, Option(min=1, max=10_000, help="A candidate's trials of each drill, and its matches.")] = 4,
    spread: Annotated[float, Option(min=0.001, max=100, help="Below 1 refines, above 1 explores.")] = 1.0,
    retests: Annotated[int, Option(min=1, max=10_000, help="Fresh trials for the start and for the winner.")] = 40,
    seed: Annotated[int, Option(min=0)] = 1,
    workers: Annotated[int | None, Option(min=0, help="One per core by default; 0 for this process.")] = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Use the workers of this Dask scheduler.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Search tactical settings against drills or matches, and write them as a piece of team.yaml.

    `eleven settings` lists them.
    """
    require("lab")
    from lab.analysis.measures import check_measure
    from lab.drills.loading import find_drills, platform_named_by
    from lab.matches.teams import SHIPPED, other_team
    from lab.tuning import run
    from lab.tuning.choice import choose_dials
    from lab.tuning.scoring import Setup
    from team.settings.config import load_config

    ours = load_config(config, platform=platform or platform_named_by(drill or []))
    try:
        measure = check_measure(measure)
    except ValueError as error:
        raise UserError(f"--measure: {error}.") from None
    dials = choose_dials(settings, ours.file.tactics.settings)
    drills = find_drills(drill or ([] if matches else [SHIPPED]), ours.competition)
    if not matches:
        warn_of_no_effect(context, "without --matches", "--measure")
    if not matches and not any(each.theirs for each in drills.values()):
        warn_of_no_effect(context, "where no drill has a robot under `theirs`", "--opponent")
    if not generations:
        warn_of_no_effect(context, "with --generations 0", "--population", "--trials", "--spread")
    if scheduler:
        warn_of_no_effect(context, "with --scheduler, whose workers are all used", "--workers")
    options = run.Options(out, generations, population, trials, spread, retests, seed, workers, scheduler)
    result = run.tune(Setup(ours, other_team(opponent, ours), drills, matches, measure), dials, options)
    print(json.dumps(_as_json(result), indent=1) if as_json else _in_words(result, retests * len(drills)))


def _as_json(result: "Result") -> dict[str, object]:
    nested = {name: getattr(result, name)._asdict() for name in ("before", "after", "gain")}
    return {"version": 1, **result._asdict(), **nested, "file": str(result.file), "better": result.better}


def _in_words(result: "Result", trials: int) -> str:
    from lab.matches.faults import failed_calls_in_words

    before, after, gain = result.before, result.after, result.gain
    lines = [f"{key}: {result.start[key]:g} -> {value:g}" for key, value in result.tuned.items()]
    if trials:
        lines.append(f"Successes in {trials} fresh trials: {before.successes} before, {after.successes} now.")
    limits = " (95% interval of the gain: {:+.3f} to {:+.3f})".format(*gain.interval) if gain.interval else ""
    lines.append(f"Score on fresh seeds: {before.score:.3f} before, {after.score:.3f} now{limits}.")
    if result.copies:
        lines.append(f"{result.copies} of the fresh trials are exact copies of others, and add no evidence.")
    if result.failed_calls:
        lines.append(failed_calls_in_words(result.failed_calls, "the teams' tactics"))
    verdict = "better." if result.better else "no better, as far as these tests show: keep what you had."
    return "\n".join([*lines, f"That is {verdict} Wrote {result.file}."])
