import os
import signal

import pytest

from basics.errors import UserError
from lab.common import run_folder
from lab.common.inputs import PartlyShipped
from lab.common.run_folder import open_run


def test_a_folder_has_one_run_at_a_time(tmp_path):
    with open_run(tmp_path, "train"), pytest.raises(UserError, match="Another run"), open_run(tmp_path, "drill"):
        pass
    with open_run(tmp_path, "drill") as run:
        assert run.path == tmp_path


def test_a_forked_worker_does_not_keep_the_lock(tmp_path):
    started, finish = os.pipe(), os.pipe()
    with open_run(tmp_path, "drill"):
        if not (worker := os.fork()):
            os.write(started[1], b".")
            os.read(finish[0], 1)
            os._exit(0)
    os.read(started[0], 1)
    try:
        with open_run(tmp_path, "drill") as run:
            assert run.path == tmp_path
    finally:
        os.write(finish[1], b".")
        os.waitpid(worker, 0)


def test_inputs_may_change_until_there_is_work_and_one_that_is_left_out_is_remembered(tmp_path):
    with open_run(tmp_path, "train") as run:
        run.hold_to({"--seed": 1}, has_work=False)
        run.hold_to({"--seed": 2, "--from": "a"}, has_work=False)
        run.hold_to({"--seed": 2}, has_work=True)
        with pytest.raises(UserError, match='--seed was 2 and is now 3; --from was "a" and is now "b"'):
            run.hold_to({"--seed": 3, "--from": "b"}, has_work=True)


def test_across_releases_only_what_the_user_chose_is_refused(tmp_path, capsys):
    def team(speed, reach):
        return {"--config": PartlyShipped({"speed": speed, "reach": reach, "new": 0}, {"speed": speed})}

    earlier = {"--config": {"speed": 1, "reach": 1}}
    with open_run(tmp_path, "drill") as run:
        with pytest.raises(UserError, match=r"--config\.speed was 1 and is now 2\. "):
            run.hold_to(team(speed=2, reach=2), True, earlier)
        run.hold_to(team(speed=1, reach=2), True, earlier)
        assert "another release" in capsys.readouterr().err
        with pytest.raises(UserError, match=r"--config\.reach was 2 and is now 3"):
            run.hold_to(team(speed=1, reach=3), True, earlier)


@pytest.mark.parametrize(("number", "ending"), [(signal.SIGINT, KeyboardInterrupt), (signal.SIGTERM, SystemExit)])
def test_a_signal_waits_for_the_end_of_the_step_and_saves_it(tmp_path, number, ending):
    steps, saved, handler = [], [], signal.signal(number, signal.default_int_handler)
    with (
        pytest.raises(ending),
        open_run(tmp_path, "train") as run,
        run.progress("Training", 9, save=lambda: saved.append(len(steps))) as advance,
    ):
        for step in range(9):
            if step == 3:
                signal.raise_signal(number)
            steps.append(step)
            advance()
    assert saved == [4]
    assert signal.signal(number, handler) is signal.default_int_handler


def test_work_is_saved_as_time_passes(tmp_path, monkeypatch):
    monkeypatch.setattr(run_folder, "SAVE_EVERY_SECONDS", -1)
    saved = []
    with open_run(tmp_path, "train") as run, run.progress("Training", 2, save=lambda: saved.append(1)) as advance:
        advance()
        advance()
    assert len(saved) == 2
