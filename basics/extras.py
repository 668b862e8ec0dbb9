"""Optional dependencies."""

import sys
from importlib.util import find_spec

from basics.errors import UserError

_MODULES = {
    "plot": ("matplotlib",),
    "lab": ("cma", "distributed", "matplotlib"),
    "camera": ("cv2", "PIL", "matplotlib"),
    "learn": ("gymnasium", "onnx", "torch", "matplotlib"),
    "onnxruntime": ("onnxruntime",),
    "mujoco": ("mujoco", "rcsssmj"),
    "pack": ("packaging", "PyInstaller"),
}
_TOO_NEW_FOR_MUJOCO = (3, 14)


def require(extra: str) -> None:
    """Say how to get `extra` unless it is installed. Call this before importing what needs it."""
    missing = [module for module in _MODULES[extra] if find_spec(module) is None]
    if missing and extra == "mujoco" and sys.version_info >= _TOO_NEW_FOR_MUJOCO:
        raise UserError("The 'mujoco' extra has no wheel for Python 3.14 or later. Use Python 3.11, 3.12 or 3.13.")
    if missing:
        raise UserError(
            f"This needs the '{extra}' extra ({', '.join(missing)} not installed).\n"
            f'Run `pip install ".[{extra}]"` in a checkout of Eleven.'
        )
