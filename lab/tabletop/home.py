"""Finds the configuration that a tactic's file belongs to."""

import os
from contextlib import suppress
from pathlib import Path

from basics.errors import UserError
from team.settings.config import FILE_NAME
from team.settings.reading import read_team_file


def platform_of_tactic(tactic: Path) -> str | None:
    """Return the platform of the nearest team.yaml, beside the file or above it, that names it as its tactic."""
    for folder in Path(os.path.normpath(tactic)).parents:
        with suppress(UserError, OSError):  # there is none here, or it is no configuration that could play
            file = read_team_file(folder / FILE_NAME)
            if file.tactics.module and (folder / file.tactics.module).samefile(tactic):
                return file.platform
    return None
