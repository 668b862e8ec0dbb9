import os
import signal
import time

import numba
import pytest

from basics import kernel_cache
from basics.compiler_events import watching_compiler
from basics.fingerprints import describe_types, fingerprint

SOURCE = '''
from enum import IntEnum
from typing import NamedTuple
import numpy as np
from basics.compiled import inner, kernel

SCALE, UNUSED = 2.0, 1
TABLE = np.zeros(2000)
class Row(IntEnum):
    FIRST = 0
class Pair(NamedTuple):
    a: float
    b: float

@inner
def scaled(x, more=0.5):
    """Twice."""
    return SCALE * x + more + TABLE[Row.FIRST]

@kernel
def outer(x):
    return Pair(scaled(x), 0.0).a
'''
DAY = 86_400


def run(source):
    exec(source, scope := {"__name__": __name__})
    return scope


@pytest.mark.parametrize(
    ("old", "new", "matters"),
    [
        ("2.0, 1", "3.0, 1", True),
        ("2.0, 1", "2, 1", True),
        ("np.zeros(2000)", "np.zeros(2000); TABLE[1000] = 1", True),
        ("FIRST = 0", "FIRST = 1", True),
        ("a: float\n    b: float", "b: float\n    a: float", True),
        ("more=0.5", "more=0.6", True),
        ("x + more", "x - more", True),
        ("2.0, 1", "2.0, 7", False),
        ("Twice.", "Doubled.", False),
        ("@inner", "\n# A comment.\n@inner", False),
    ],
)
def test_a_kernel_is_compiled_again_just_when_something_that_it_reads_has_changed(old, new, matters):
    assert (fingerprint(run(SOURCE)["outer"]) != fingerprint(run(SOURCE.replace(old, new))["outer"])) == matters


def test_the_order_of_an_argument_s_fields_counts():
    before, after = run(SOURCE), run(SOURCE.replace("a: float\n    b: float", "b: float\n    a: float"))
    assert len({repr(describe_types((numba.typeof(each["Pair"](0.0, 0.0)),))) for each in (before, after)}) == 2


def test_a_kernel_comes_from_the_cache_unless_its_file_is_damaged(tmp_path, monkeypatch):
    monkeypatch.setenv("ELEVEN_CACHE", str(tmp_path))

    def compilations():
        started = []
        with watching_compiler(started.append):
            assert run("from basics.compiled import kernel\nf = kernel(lambda x: x + 1)")["f"](1) == 2
        return len(started)

    assert [compilations(), compilations()] == [1, 0]
    (file,) = tmp_path.glob("*/*.nbc")
    file.write_bytes(file.read_bytes()[:100])
    assert [compilations(), compilations()] == [1, 0]


def test_entries_that_have_gone_unused_leave_and_nothing_else_does(tmp_path, monkeypatch):
    monkeypatch.setattr(kernel_cache, "PLENTY_OF_ENTRIES", 2)
    days_unused = {"a" * 16: 0, "b" * 16: 3, "c" * 16: 4, "d" * 16: 15, "e" * 16: 15, "notes": 99}
    for name, days in days_unused.items():
        (tmp_path / name).mkdir()
        (tmp_path / name / ("thesis.txt" if name[0] == "e" else "kernel.nbc")).touch()
        os.utime(tmp_path / name, (time.time() - days * DAY,) * 2)
    kernel_cache.prune(tmp_path)
    assert sorted(path.parent.name[0] for path in tmp_path.glob("*/*")) == ["a", "b", "e", "n"]


def test_a_ctrl_c_that_hits_a_finaliser_inside_the_compiler_is_not_lost():
    class Finalised:
        def __del__(self):
            signal.raise_signal(signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt), watching_compiler(lambda _: Finalised()):
            numba.njit(lambda: 1)()
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
