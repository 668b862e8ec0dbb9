"""Puts a finished pack in its place, as a folder or an archive, without losing anything that was there."""

import os
import stat
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from basics.errors import UserError
from basics.files import replacing
from basics.pack_layout import MANIFEST

_ARCHIVE_ENDINGS = (".tar.gz", ".tgz")
_OTHER_ARCHIVE_ENDINGS = (".zip", ".tar", ".gz", ".xz", ".bz2", ".zst", ".7z")
_COMPRESSION = 4  # of 9; the highest would take five times as long, for a few percent


@contextmanager
def writing_pack(out: Path) -> Iterator[Path]:
    """Yield an empty folder. If the block succeeds, what it holds becomes `out`. Otherwise `out` stays as it was."""
    out = out.resolve()
    name = _folder_in_archive(out)
    _check_replaceable(out, is_archive=name is not None)
    try:
        out.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".eleven-pack-", dir=out.parent) as scratch:
            pack = Path(scratch, "new")
            pack.mkdir()
            yield pack
            _open_to_all_users(pack)
            os.utime(pack / MANIFEST)  # so that any later change to the pack is newer
            if name is not None:
                _write_archive(pack, name, out)
            else:
                _check_replaceable(out, is_archive=False)  # minutes may have passed
                if out.exists():
                    out.rename(Path(scratch, "old"))
                pack.rename(out)
    except OSError as error:
        raise UserError(f"Cannot write {out}: {error}.") from None


def megabytes(folder: Path) -> float:
    return sum(file.lstat().st_size for file in folder.rglob("*")) / 1e6


def _folder_in_archive(out: Path) -> str | None:
    """Return the name of the one folder in the archive `out`, or None if `out` is to be a folder."""
    for ending in _ARCHIVE_ENDINGS:
        if out.name.lower().endswith(ending):
            return out.name[: -len(ending)] or "team"
    if out.name.lower().endswith(_OTHER_ARCHIVE_ENDINGS):
        raise UserError(f"{out.name} is not a kind of archive that `pack` writes. End the name in .tar.gz.")
    return None


def _check_replaceable(out: Path, is_archive: bool) -> None:
    """Raise UserError unless `out` is new, an archive, an empty folder, or a pack in which nothing was changed."""
    if not out.exists():
        return
    if is_archive == out.is_dir():
        raise UserError(f"{out} exists already, as a {'folder' if is_archive else 'file'}. Choose another name.")
    if is_archive or not any(out.iterdir()):
        return
    if not (out / MANIFEST).is_file():
        raise UserError(f"{out} exists already, and is not a packed team. Choose another folder.")
    packed_at = (out / MANIFEST).stat().st_mtime_ns
    for file in out.rglob("*"):
        if file.is_file() and file.stat().st_mtime_ns > packed_at:
            raise UserError(f"{file} has changed since that team was packed. Remove {out}, or choose another folder.")


def _open_to_all_users(pack: Path) -> None:
    """Let anybody read and run the pack, since the organisers start it as another user."""
    for path in (pack, *pack.rglob("*")):
        if not path.is_symlink():
            is_executable = path.is_dir() or path.stat().st_mode & stat.S_IXUSR
            path.chmod(0o755 if is_executable else 0o644)


def _write_archive(pack: Path, name: str, out: Path) -> None:
    def without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
        member.uid = member.gid = 0
        member.uname = member.gname = ""
        return member

    with replacing(out) as scratch, tarfile.open(scratch, "w:gz", compresslevel=_COMPRESSION) as archive:
        archive.add(pack, name, filter=without_owner)
