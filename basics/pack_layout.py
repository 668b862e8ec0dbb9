"""Says what is where in a packed team's folder. `eleven pack` writes it, and the packed program reads it."""

import json
from pathlib import Path
from typing import NamedTuple, Self

from basics.errors import UserError

VERSION = 1

CONFIG = "config"  # the team's own files
PROGRAM = "program"  # Eleven's source code, and its compiled kernels
RUNTIME = "runtime"  # the interpreter and the libraries
EXECUTABLE = "eleven"  # in RUNTIME
MANIFEST = "pack.json"


class Triangulation(NamedTuple):
    balls: list[list[float]]  # the ball's x and y in each sample of a formation
    triangles: list[list[int]]  # three indices into `balls` for each


class Manifest(NamedTuple):
    """The contents of pack.json."""

    team_file: str  # relative to the pack's folder
    platform: str
    default_port: int
    processor_levels: tuple[str, ...]  # for which there are kernels, the oldest first
    fingerprints: dict[str, str]  # by the kernel's module and name
    triangulations: list[Triangulation]

    def write(self, pack: Path) -> None:
        (pack / MANIFEST).write_text(json.dumps({"version": VERSION, **self._asdict()}))

    @classmethod
    def read(cls, pack: Path) -> Self:
        try:
            fields = json.loads((pack / MANIFEST).read_bytes())
            if (version := fields.pop("version")) != VERSION:
                raise ValueError(f"it has version {version}, not {VERSION}")
            fields["processor_levels"] = tuple(fields["processor_levels"])
            fields["triangulations"] = [Triangulation(*each) for each in fields["triangulations"]]
            return cls(**fields)
        except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
            raise UserError(f"Cannot use {pack / MANIFEST}: {error}. Unpack or pack the team again.") from None
