"""A folder's files as a value, so that they can travel to and from a worker that shares no disk."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias

from basics.errors import UserError, printable
from basics.files import write_atomically

Parcel: TypeAlias = dict[str, bytes]  # by path from the folder


@contextmanager
def packing() -> Iterator[tuple[Path, Parcel]]:
    """Yield a temporary folder, and a parcel that holds its files once the block has ended."""
    parcel: Parcel = {}
    with tempfile.TemporaryDirectory(prefix="eleven-") as name:
        folder = Path(name)
        yield folder, parcel
        parcel |= {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def unpack(parcel: Parcel, folder: Path) -> None:
    for name, content in parcel.items():
        if not (folder / name).resolve().is_relative_to(folder.resolve()):
            raise UserError(f"A worker sent a file that lies outside its folder: {printable(name)}.")
        write_atomically(folder / name, content)
