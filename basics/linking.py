"""Makes numba optimise a kernel once, as a whole.

Left alone, numba optimises every function and makes machine code of it, and then does both again in each caller. Our
kernels are built of many short functions, several calls deep, so that would be a third of the time spent compiling.
"""

import gc
from types import SimpleNamespace
from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _KernelLibrary(JITCodeLibrary):  # type: ignore[misc]
    def add_linking_library(self, library: Any) -> None:
        """Link a called function and, if it is an inner one, all that it calls in turn."""
        if library not in self._linking_libraries:
            super().add_linking_library(library)
            for called in library._linking_libraries if isinstance(library, _InnerLibrary) else ():
                self.add_linking_library(called)

    def _optimize_final_module(self) -> None:
        """Mark the called functions as internal, so that LLVM may change how they take their arguments."""
        for function in self._final_module.functions:
            if function.name.startswith("_ZN") and function.linkage.name == "linkonce_odr":
                function.linkage = "internal"
        super()._optimize_final_module()


class _InnerLibrary(_KernelLibrary):
    codegen = SimpleNamespace(set_env=lambda name, environment: None)  # there is no machine code to tell

    def finalize(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0


class KernelCompiler(Compiler):  # type: ignore[misc]
    library = _KernelLibrary

    def compile_extra(self, function: Any) -> Any:
        self.state.library = self.library(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        collecting = gc.isenabled()
        gc.disable()  # the compiler makes millions of objects, and each collection would walk through them all
        try:
            return super().compile_extra(function)
        finally:
            if collecting:
                gc.enable()


class InnerCompiler(KernelCompiler):
    """Compiles an inner function only as far as LLVM's intermediate code, which its callers then link."""

    library = _InnerLibrary
