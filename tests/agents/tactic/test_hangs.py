"""A tactic that does not return is stopped, with its file and line, whatever it does about that."""

import signal
import subprocess
import sys
import textwrap
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from basics.errors import UserError
from eleven.api import Tabletop
from team.processes.time_limit import run_limited
from team.processes.watchdog import Watchdog
from team.settings.config import load_config

HANGS = {
    "loops": "while True: pass",
    "sleeps": "time.sleep(100000)",
    "sleeps in two places": "while True: time.sleep(0.1); time.sleep(0.1)",
    "waits for a lock": "threading.Event().wait()",
    "waits for a socket": "near, far = socket.socketpair(); near.recv(1)",
    "catches everything": """
        while True:
            try: time.sleep(0.01); [][0]
            except: pass
    """,
    "catches everything, three deep": """
        kept = []
        def retry(work):
            while True:
                try: return work()
                except BaseException as error: kept.append(error)
        retry(lambda: retry(lambda: retry(lambda: time.sleep(0.01) + 1)))
    """,
    "suppresses": """
        while True:
            with contextlib.suppress(BaseException):
                while True: pass
    """,
    "continues in finally": """
        while True:
            try: time.sleep(0.01)
            finally: continue
    """,
}
every_hang = pytest.mark.parametrize("hang", HANGS.values(), ids=HANGS)
MAIN = """from eleven.api import Tactic
import aid
class Mine(Tactic):
    def decide(self, situation, intent):
        if situation.time > 1.1:
            aid.hang()
        return intent
TACTIC = Mine
"""


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr("team.processes.time_limit._TICK_SECONDS", 0.02)


def write(folder, hang, at_load=False):
    body = textwrap.indent(textwrap.dedent(hang).strip("\n"), "    ")
    (folder / "aid.py").write_text(
        f"import contextlib, socket, threading, time\ndef hang():\n{body}\n" + at_load * "hang()"
    )
    (folder / "main.py").write_text(MAIN)
    (folder / "team.yaml").write_text("tactics: {module: main.py}")
    return folder


def in_a_thread(work):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(work).result()


@every_hang
@pytest.mark.parametrize("run", [lambda work: work(), in_a_thread], ids=["main thread", "worker thread"])
def test_a_trial_is_stopped(hang, run, tmp_path, monkeypatch):
    table, output = Tabletop(config=write(tmp_path, hang), numbers=[2]), sys.stdout
    monkeypatch.setattr("team.processes.time_limit.CALL_SECONDS", 0.1)
    with pytest.raises(UserError, match=r"Trial 1 was stopped: .* for 0\.1 s, in .*aid\.py, line \d"):
        run(lambda: run_limited(lambda: table.run(1), 600, "Trial 1"))
    assert sys.stdout is output
    assert sys.gettrace() is None
    if "while True" in hang:  # a thread that could still run must not be left running
        for thread in threading.enumerate():
            if thread.name == "limited work" and _is_in(thread, tmp_path):
                thread.join(30)
                assert not thread.is_alive()


def _is_in(thread, folder):
    frame = sys._current_frames().get(thread.ident)
    return frame is not None and frame.f_code.co_filename.startswith(str(folder))


@every_hang
def test_in_a_match_the_tactic_is_switched_off_and_the_player_plays_on(hang, tmp_path):
    table, watchdog = (
        Tabletop(config=write(tmp_path, hang), numbers=[2], strict=False),
        Watchdog(0.1, only_tactics=True),
    )
    with watchdog.running():
        watchdog.arm()
        table.run(1)
    (fault,) = table.faults
    assert fault.startswith(f"{tmp_path / 'aid.py'}, line ")
    assert "Hang: no answer" in fault
    assert table.players[2].mind.tactic.failed_calls == 1


def test_a_tactic_that_catches_the_interruption_and_returns_is_switched_off_too(tmp_path):
    write(tmp_path, "try: time.sleep(100000)\nexcept: pass")
    table, watchdog = Tabletop(config=tmp_path, numbers=[2], strict=False), Watchdog(0.1, only_tactics=True)
    with watchdog.running():
        watchdog.arm()
        table.run(1)
    assert table.players[2].mind.tactic.failed_calls == 1
    assert "aid.py, line 3: Hang" in table.faults[0]


@pytest.mark.parametrize("hang", ["sleeps", "catches everything"])
def test_loading_is_stopped(hang, tmp_path, monkeypatch):
    monkeypatch.setattr("team.processes.time_limit.CALL_SECONDS", 0.3)
    with pytest.raises(UserError, match=r"Loading was stopped: .*aid\.py, line [345]"):
        load_config(write(tmp_path, HANGS[hang], at_load=True))


@pytest.mark.filterwarnings("ignore:.*is slow")
def test_a_team_may_allow_its_tactic_more_time(tmp_path, monkeypatch):
    table = Tabletop(config=write(tmp_path, "time.sleep(0.2)"), numbers=[2])
    monkeypatch.setattr("team.processes.time_limit.CALL_SECONDS", 0.05)
    assert run_limited(lambda: table.run(1, until=lambda: table.time > 1.4), 600, "It", [0.05, None]) < 1


def test_a_loop_in_compiled_code_ends_the_process_and_its_own_thread_keeps_none_alive(tmp_path):
    script = """
        import sys
        from eleven.api import Tabletop
        from team.processes import time_limit
        table = Tabletop(config=sys.argv[1], numbers=[2])
        table.run(0.5)
        print([each.daemon for each in __import__("threading").enumerate()], flush=True)
        time_limit._COMPILED_HANG_SECONDS = 0.5
        time_limit.run_limited(lambda: table.run(5), 600, "It")
    """
    hang = """
        threading.Thread(target=threading.Event().wait).start()
        if threading.active_count() > 6: sum(range(10**15))
    """
    command = [sys.executable, "-c", textwrap.dedent(script), write(tmp_path, hang)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert done.stdout.startswith("[False, True") and done.stdout.count("False") == 1
    assert done.returncode == -signal.SIGVTALRM
    assert 'aid.py", line 4 in hang' in done.stderr
