"""Where Eleven's own files are, in a checkout and in an installed wheel alike."""

from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent  # the folder that holds our packages
SHIPPED_CONFIG = ROOT / "config"
