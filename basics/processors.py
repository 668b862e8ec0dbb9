"""The kinds of processor for which a packed team has machine code. Choose one before numba is imported."""

import platform

# The levels of the x86-64 ABI. All processors since about 2013 have version 2, and most have version 3.
_X86_BASELINE = "x86-64-v2"
_X86_WITH_AVX2 = "x86-64-v3"
_FEATURES_WITH_AVX2 = ("avx", "avx2", "bmi", "bmi2", "f16c", "fma", "lzcnt", "movbe", "xsave")  # as LLVM names them
_ANY_PROCESSOR = "generic"


def processor_levels() -> tuple[str, ...]:
    """Return the levels that together cover this machine's architecture, the oldest first."""
    return (_X86_BASELINE, _X86_WITH_AVX2) if platform.machine() == "x86_64" else (_ANY_PROCESSOR,)


def best_level(levels: tuple[str, ...]) -> str:
    """Return the fastest of `levels` that this machine's processor can run."""
    from llvmlite.binding import get_host_cpu_features

    if _X86_WITH_AVX2 in levels:
        features = get_host_cpu_features()
        if all(features.get(name) for name in _FEATURES_WITH_AVX2):
            return _X86_WITH_AVX2
    return levels[0]


def compiler_settings(level: str) -> dict[str, str]:
    """Return the environment variables with which numba makes, and looks for, code for `level`."""
    return {"NUMBA_CPU_NAME": level, "NUMBA_CPU_FEATURES": "", "NUMBA_DISABLE_INTEL_SVML": "1"}
