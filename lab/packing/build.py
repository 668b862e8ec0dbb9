"""Runs the steps of `eleven pack`, in their order.

The team is loaded twice, each time with the kernels for one kind of processor. The first load is of the user's folder,
and shows what to copy. The second is of the copy, and shows that nothing is missing from it.
"""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from basics.errors import UserError
from basics.pack_layout import CONFIG, PROGRAM, RUNTIME, Manifest
from basics.processors import processor_levels
from lab.packing.libraries import needed_libraries
from lab.packing.output import megabytes, writing_pack
from lab.packing.program import copy_kernels, copy_program
from lab.packing.proof import prove
from lab.packing.runtime import check_tools, copy_runtime, oldest_glibc
from lab.packing.survey import Survey, survey_team
from lab.packing.team_files import check_nothing_is_outside, copy_team_files, list_included

_README = """\
{team}, a team for the RoboCup 3D Soccer Simulation League, on the platform {platform}.

    ./start.sh HOST [PORT]            starts the {players} players; the port is {default_port} by default
    ./start_penalty.sh HOST [PORT]    starts the goalkeeper and the taker for a shoot-out
    ./kill.sh                         ends the players that these scripts have started, and nothing else

The start scripts return once all players are on the field. If the team cannot play, they say why and fail.

It needs {needs}.
It needs no Python, no root, no home folder, and no network but the server. This folder may be read-only, and anywhere.
The log goes to a folder in /tmp, which the start scripts name.

Each player is a process of its own, with its own connection. Players learn of each other only through the server.

{config}/ has the team's configuration and tactic, and {program}/ the source of Eleven, on which it is built.
{runtime}/ has Python and the libraries, with their licences.
"""


class Packed(NamedTuple):
    """What `eleven pack` reports about a finished pack."""

    team: str
    platform: str
    players: int
    default_port: int
    needs: str  # the systems that it runs on
    megabytes: float  # unpacked
    libraries: dict[str, str]  # the version of each, by its name


def pack_team(config: Path, out: Path, include: Sequence[Path] = (), platform: str | None = None) -> Packed:
    """Write the folder or archive `out`, once the team in it has played. Raises UserError, and then writes nothing."""
    check_tools()
    if config.resolve().is_relative_to(out.resolve()):
        raise UserError(f"{out} holds the configuration itself. Choose another folder for the pack.")
    included = list_included(include)
    levels = processor_levels()  # the kinds of processor to compile for, the oldest first
    with writing_pack(out) as pack:
        _announce(f"Loading the team, and its kernels for {levels[0]}.")
        survey = survey_team(config, platform, levels[0])
        team_file = copy_team_files(survey, included, pack / CONFIG)
        copy_program(survey, pack)
        copy_kernels(survey, pack)

        _announce(f"Loading the copy, and its kernels for {levels[-1]}.")
        copy = _survey_copy(team_file, survey, levels[-1], pack)
        check_nothing_is_outside(copy, survey, pack / CONFIG)
        copy_kernels(copy, pack)

        libraries = needed_libraries(survey)
        copy_runtime(libraries, pack / RUNTIME)
        Manifest(
            team_file=team_file.relative_to(pack).as_posix(),
            platform=survey.platform,
            default_port=survey.default_port,
            processor_levels=levels,
            fingerprints=survey.fingerprints,
            triangulations=survey.triangulations,
        ).write(pack)

        _announce("Playing the packed team on a stand-in server.")
        prove(pack, survey.team_size)
        packed = Packed(
            team=survey.team_name,
            platform=survey.platform,
            players=survey.team_size,
            default_port=survey.default_port,
            needs=_describe_systems(levels[0], oldest_glibc(pack / RUNTIME)),
            megabytes=round(megabytes(pack), 1),
            libraries=libraries.versions,
        )
        readme = _README.format(config=CONFIG, program=PROGRAM, runtime=RUNTIME, **packed._asdict())
        (pack / "README.txt").write_text(readme, encoding="utf-8")
    return packed


def _survey_copy(team_file: Path, original: Survey, level: str, pack: Path) -> Survey:
    """Load the copied team. Since the original has loaded, an error here means that a file was left behind."""
    try:
        return survey_team(team_file, original.platform, level)
    except UserError as error:
        raise UserError(
            f"The team loads where it is, but its copy does not: {str(error).replace(f'{pack}/', '')}\n"
            "Give `--include PATH` for each file that the copy lacks."
        ) from None


def _describe_systems(level: str, glibc: str) -> str:
    machine = os.uname().machine
    processor = f"an x86-64 processor with SSE4.2 ({level})" if machine == "x86_64" else f"any {machine} processor"
    return f"Linux with glibc {glibc} or later and zlib, on {processor}"


def _announce(step: str) -> None:
    print(step, file=sys.stderr, flush=True)
