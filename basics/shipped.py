"""Where the shipped configuration is: `config/` in a checkout, `eleven_config/` in an installed wheel."""

from pathlib import Path

_ROOT = Path(__file__).resolve().parent.parent

SHIPPED_CONFIG = _ROOT / "eleven_config" if (_ROOT / "eleven_config").is_dir() else _ROOT / "config"
