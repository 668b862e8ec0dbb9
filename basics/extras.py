"""Optional dependencies."""

from importlib.util import find_spec

from basics.errors import UserError

_MODULES = {
    "plot": ("matplotlib",),
    "lab": ("cma", "distributed", "matplotlib"),
    "camera": ("cv2", "PIL", "matplotlib"),
    "learn": ("gymnasium", "onnx", "torch", "matplotlib"),
    "onnxruntime": ("onnxruntime",),
    "mujoco": ("mujoco", "rcsssmj"),
}


def require(extra: str) -> None:
    """Say how to get `extra` unless it is installed. Call this before importing what needs it."""
    missing = [module for module in _MODULES[extra] if find_spec(module) is None]
    if missing:
        raise UserError(
            f"This needs the '{extra}' extra ({', '.join(missing)} not installed).\n"
            f'Run `pip install ".[{extra}]"` in a checkout of Eleven.'
        )
