"""The skills tutorial, followed in short form: its files and commands are taken from its page."""

import re
import shlex
import shutil
import sys
from pathlib import Path

from eleven.main import main
from team.settings.config import load_config

PAGE = (Path(__file__).parents[1] / "docs/skills-tutorial.md").read_text()

# A later flag overrides an earlier one. The last part of a command's name is its key.
SHORT_FORM = {
    "measure": ["--attempts", "1"],
    "watch": ["--record", "recordings"],
    "strike": ["--steps", "256", "--robots", "8", "--attempts", "1", "--workers", "1"],
    "mine/balance_task.py": ["--steps", "20000", "--robots", "32", "--workers", "1"],
}


def eleven(arguments, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["eleven", *arguments, *SHORT_FORM.get(arguments[1], [])])
    try:
        main()
    except SystemExit as exit:
        assert not exit.code, arguments


def follow(command, monkeypatch):
    program, *arguments = shlex.split(command)
    if program == "cp":
        shutil.copy(*arguments)
    elif arguments[0] == "play":  # It needs the real server for minutes, so only its team is loaded.
        strike = load_config(Path("mine")).player(7).skills.strike
        assert "recipe" not in dict(strike.notes)
        assert "longest_strike" in dict(strike.notes)
    else:
        eleven(arguments, monkeypatch)


def test_a_student_trains_the_kick_on_and_then_a_skill_of_their_own(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    printed = {}
    for step in re.finditer(r"(?s)```(sh|python)\n(.*?)```|In `(\S+)`, change `(.*?)` to `(.*?)`", PAGE):
        kind, text, file, old, new = step.groups()
        if kind == "python":
            Path(text.split()[1]).write_text(text)
        elif kind == "sh":
            for command in text.replace("\\\n", "").splitlines():
                follow(command, monkeypatch)
                printed[command] = capsys.readouterr().out
        else:
            Path(file).write_text(Path(file).read_text().replace(old, new))

    def output_of(words):
        (output,) = (output for command, output in printed.items() if words in command)
        return output

    assert [file for file in re.findall(r"`(runs/\S+)`", PAGE) if not Path(file).is_file()] == []
    assert all(name in output_of("--list") for name in re.findall(r"--set (\w+)=", PAGE))
    assert "shipped" in output_of("--compare")
    assert "Until a fall" in output_of("measure balance")
    assert "Attempt 1: " in output_of("watch balance")
    assert "a fault" not in output_of("measure balance")
