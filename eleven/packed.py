"""The entry point of a packed team. It is `eleven start`, with the pack's configuration and kernels."""

import os
import sys
from pathlib import Path

from basics.errors import UserError
from basics.pack_layout import Manifest
from basics.processors import best_level, compiler_settings
from eleven.main import main


def start_packed_team(pack: Path) -> None:
    """Take the options of `eleven start`. They may follow the `-X MARK` by which kill.sh knows this process."""
    options = sys.argv[3:] if sys.argv[1:2] == ["-X"] else sys.argv[1:]
    try:
        if any(option.startswith("--inspect") for option in options):
            raise UserError("A packed team has no inspector. Give `--record DIR`, and inspect the recording later.")
        manifest = Manifest.read(pack)
    except UserError as error:
        sys.exit(str(error))
    _prepare_environment(manifest)
    _use_packed_results(manifest)
    defaults = f"--config={pack / manifest.team_file}", f"--platform={manifest.platform}"
    sys.argv[1:] = ["start", *defaults, f"--port={manifest.default_port}", *options]
    main()


def _prepare_environment(manifest: Manifest) -> None:
    """Make numba look for the machine code that the pack holds, whatever this machine's own settings are."""
    level = os.environ.get("NUMBA_CPU_NAME", "")
    if level not in manifest.processor_levels:
        level = best_level(manifest.processor_levels)
    for name in list(os.environ):
        if name.startswith("NUMBA_") or name == "ELEVEN_CACHE":
            del os.environ[name]
    os.environ.update(compiler_settings(level))
    for threads in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):  # numpy reads them when it is imported
        os.environ[threads] = "1"


def _use_packed_results(manifest: Manifest) -> None:
    """Hand over what `eleven pack` worked out: where each kernel is in the cache, and the formations' triangles."""
    from basics.kernel_cache import known_fingerprints
    from strategy.formations.delaunay import remember_triangles

    known_fingerprints.update(manifest.fingerprints)
    for balls, triangles in manifest.triangulations:
        remember_triangles(balls, triangles)
