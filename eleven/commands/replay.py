"""`eleven replay`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, BadParameter, Context, Option

from eleven.cli import JsonFlag, new_app, warn_of_no_effect

app = new_app()


@app.command()
def replay(
    context: Context,
    capture: Annotated[Path, Argument(help="A capture (.jsonl or .jsonl.gz), or a recording from --record.")],
    plot: Annotated[Path | None, Option(metavar="FILE", help="Draw estimate against truth: .png, .svg, .pdf.")] = None,
    config: Annotated[Path | None, Option(metavar="FILE", help="A team.yaml whose localization to use.")] = None,
    seed: Annotated[int, Option(min=0)] = 1,
    run_tactic: Annotated[bool, Option("--run-tactic", help="Run the Python code of a recording's tactic.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Run a capture through the world model; or check that a recording's players would answer the same again."""
    from lab.replay.report import report_capture, report_recording
    from team.recording.reader import is_recording
    from team.settings.config import load_config
    from team.settings.simspark import nao_settings

    if not is_recording(capture):
        warn_of_no_effect(context, "on a capture, which holds no tactic", "--run-tactic")
        report_capture(capture, nao_settings(load_config(config), 1), seed, as_json, plot)
    elif plot or config:
        raise BadParameter("--plot and --config are for captures. `eleven inspect` shows a recording.")
    else:
        warn_of_no_effect(context, "on a recording, which holds its own seed", "--seed")
        report_recording(capture, as_json, run_tactic)
