"""Where Eleven's own files are, in a checkout and in an installed wheel alike."""

from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent  # the folder that holds our packages
MODULE_PREFIX = __name__.removesuffix("basics.shipped")  # of their names; see `eleven/_import_paths.py`
SHIPPED_CONFIG = ROOT / "config"
