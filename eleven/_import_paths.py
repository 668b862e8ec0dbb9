"""Our packages have two names: `strategy` in a checkout, and `eleven._packages.strategy` in an installed wheel.

Each name also works where the other is the real one, and gives the same module. So a user's file may say
`from agents.motion.requests import Walk` everywhere, and a Dask worker understands a client that is installed the other
way. Python imports this file whenever it starts, so it imports next to nothing itself.
"""

import importlib
import os
import sys
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType

PACKAGES = ("agents", "arena", "basics", "comms", "lab", "soccer", "strategy", "team")
PREFIX = "eleven._packages."

_HERE = os.path.dirname(__file__)  # noqa: PTH120 (pathlib is slow to import)


class _SecondName:
    """The last finder that Python asks. So another project's `agents`, or a user's `strategy.py`, keeps its name."""

    def __init__(self, second_prefix: str, real_prefix: str) -> None:
        self._second_prefix = second_prefix
        self._real_prefix = real_prefix

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if f"{name}." == self._second_prefix:
            return ModuleSpec(name, None, is_package=True)
        short = name.removeprefix(self._second_prefix)
        if not name.startswith(self._second_prefix) or short.partition(".")[0] not in PACKAGES:
            return None
        from importlib.util import find_spec

        try:
            real = find_spec(self._real_prefix + short)
        except ModuleNotFoundError:
            return None
        return real and ModuleSpec(name, self, origin=real.origin, loader_state=real.name)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        """Give the real module its second name.

        A package gets a stand-in with no folder. With one, Python would load its modules a second time.
        """
        real = importlib.import_module(module.__spec__.loader_state)  # type: ignore[union-attr]
        if hasattr(real, "__path__"):
            vars(module).update(__path__=[], __file__=real.__file__, __getattr__=lambda name: getattr(real, name))
        else:
            sys.modules[module.__name__] = real


class _CheckoutFirst:
    """A checkout's files use the short names, so there they must mean our packages, whatever else has those names."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return PathFinder.find_spec(name, [os.path.dirname(_HERE)]) if name in PACKAGES else None  # noqa: PTH120


def serve_wheel() -> None:
    sys.meta_path[:] = [*_other_finders(), _SecondName("", PREFIX)]


def serve_this_install() -> None:
    if os.path.isdir(f"{_HERE}/_packages"):  # noqa: PTH112
        serve_wheel()
    else:
        sys.meta_path[:] = [_CheckoutFirst(), *_other_finders(), _SecondName(PREFIX, "")]


def _other_finders() -> list:  # type: ignore[type-arg]
    """Return Python's finders, without the one that an installed wheel added when Python started."""
    return [finder for finder in sys.meta_path if type(finder).__name__ != _SecondName.__name__]
