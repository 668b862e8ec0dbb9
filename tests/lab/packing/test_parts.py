"""The steps of packing that need no bundle."""

import os
import runpy
import sys
import tarfile
from pathlib import Path

import pytest

from basics import extras
from basics.errors import UserError
from basics.pack_layout import MANIFEST, Manifest
from basics.processors import best_level
from basics.shipped import ROOT, SHIPPED_CONFIG
from lab.packing.libraries import needed_libraries
from lab.packing.output import writing_pack
from lab.packing.program import copy_program
from lab.packing.survey import Survey
from lab.packing.team_files import check_nothing_is_outside, copy_team_files, list_included
from team.settings.config import copy_shipped_config, load_config

EMPTY = Survey(Path(), "Mine", 7, "mujoco", 60000, [], [], [], [], frozenset(), {}, [], {}, [])


def survey_of(folder):
    config = load_config(folder)
    names = [name for name in config.file.named_files().values() if Path(name).is_absolute()]
    return EMPTY._replace(team_file=config.path, files=config.files(), absolute_names=names)


def write(out, text="new"):
    with writing_pack(out) as pack:
        (pack / MANIFEST).write_text(text)
        (pack / "start.sh").touch(0o700)


def test_files_beside_the_folder_or_named_by_their_whole_path_go_along(tmp_path):
    copy_shipped_config(tmp_path / "home/base", "mujoco")
    (tmp_path / "home/mine").mkdir()
    (tmp_path / "home/mine/team.yaml").write_text(
        "platform: mujoco\ntactics:\n  formations:\n    attack: ../base/formations/attack.yaml\n"
        f"    defence: {tmp_path}/home/base/formations/defence.yaml\n"
        f"    our_kick_off: {SHIPPED_CONFIG}/mujoco/formations/their-kick-off.yaml\n"
    )
    original = survey_of(tmp_path / "home/mine")
    team_file = copy_team_files(original, [], tmp_path / "pack")
    (tmp_path / "home").rename(tmp_path / "gone")
    copy = survey_of(team_file)
    check_nothing_is_outside(copy, original, tmp_path / "pack")
    own = [file.name for file in copy.files if file.is_relative_to(tmp_path / "pack")]
    assert own == ["team.yaml", "attack.yaml", "defence.yaml", "their-kick-off.yaml"]


def test_every_shipped_network_goes_along_whether_or_not_the_configuration_lists_it(tmp_path):
    copy_program(EMPTY, tmp_path)
    shipped = {file.relative_to(ROOT) for file in SHIPPED_CONFIG.rglob("*.onnx")}
    assert len(shipped) > 5
    assert {file.relative_to(tmp_path / "program") for file in tmp_path.rglob("*.onnx")} >= shipped


def test_a_tactic_that_reads_the_original_s_file_by_its_whole_path_is_refused(tmp_path):
    (table := tmp_path / "table.csv").touch()
    original = EMPTY._replace(team_file=tmp_path / "team.yaml", opened_files=[table])
    with pytest.raises(UserError, match=r"table.csv by its whole path"):
        check_nothing_is_outside(EMPTY._replace(opened_files=[table]), original, tmp_path / "pack")


def test_include_takes_folders_and_names_what_is_missing(tmp_path):
    (tmp_path / "data/__pycache__").mkdir(parents=True)
    (tmp_path / "data/a.csv").touch()
    (tmp_path / "data/__pycache__/a.pyc").touch()
    assert list_included([tmp_path / "data"]) == [tmp_path / "data/a.csv"]
    with pytest.raises(UserError, match=r"b.csv, which does not exist"):
        list_included([tmp_path / "b.csv"])


def test_libraries_are_those_that_this_team_imports_with_what_they_require():
    tactic = "def later():\n    from matplotlib import path\n    import tkinter\n    import not_installed"
    survey = EMPTY._replace(
        modules=dict.fromkeys(["numba", "scipy.spatial", "yaml"]),  # numba imports yaml, where that is installed
        tactic_sources=[tactic],
        tactic_libraries=frozenset({"matplotlib", "tkinter", "not_installed", "eleven"}),
    )
    libraries = needed_libraries(survey)
    assert {"numba", "llvmlite", "matplotlib", "kiwisolver"} <= libraries.versions.keys()
    assert {"scipy", "onnxruntime", "torch", "yaml", "eleven"} <= set(libraries.excluded)
    assert "tkinter" not in libraries.excluded
    assert "from matplotlib import path" in libraries.imports
    assert libraries.whole_packages == ["matplotlib"]


def test_an_archive_has_one_folder_that_any_user_can_run(tmp_path):
    write(tmp_path / "Our Team.TAR.GZ")
    with tarfile.open(tmp_path / "Our Team.TAR.GZ") as archive:
        modes = {member.name: member.mode for member in archive}
    assert modes == {"Our Team": 0o755, "Our Team/start.sh": 0o755, f"Our Team/{MANIFEST}": 0o644}
    with pytest.raises(UserError, match=r"End the name in \.tar\.gz"):
        write(tmp_path / "team.zip")


def test_only_an_unchanged_pack_is_replaced_and_a_failure_leaves_it(tmp_path):
    out = tmp_path / "out"
    write(out, "first")
    write(out, "second")
    with pytest.raises(KeyboardInterrupt), writing_pack(out):
        raise KeyboardInterrupt
    later = (out / MANIFEST).stat().st_mtime + 1
    os.utime(out / "start.sh", (later, later))
    with pytest.raises(UserError, match=r"start.sh has changed since that team was packed"):
        write(out)
    with pytest.raises(UserError, match="is not a packed team"):
        write(tmp_path)
    assert ((out / MANIFEST).read_text(), list(tmp_path.iterdir())) == ("second", [out])


@pytest.mark.parametrize("text", ["", "[]", '{"version": 2}', '{"version": 1}'])
def test_a_damaged_or_newer_manifest_is_named(tmp_path, text):
    (tmp_path / MANIFEST).write_text(text)
    with pytest.raises(UserError, match=r"Cannot use .*pack.json"):
        Manifest.read(tmp_path)


@pytest.mark.parametrize(
    ("features", "level"),
    [
        ("avx avx2 bmi bmi2 f16c fma lzcnt movbe xsave", "x86-64-v3"),  # Haswell
        ("avx bmi f16c fma lzcnt xsave", "x86-64-v2"),  # Piledriver
        ("sse4.2", "x86-64-v2"),  # Nehalem
    ],
)
def test_a_processor_gets_the_best_kernels_that_it_can_run(monkeypatch, features, level):
    monkeypatch.setattr("llvmlite.binding.get_host_cpu_features", lambda: dict.fromkeys(features.split(), True))
    assert best_level(("x86-64-v2", "x86-64-v3")) == level


def test_python_3_14_is_told_which_versions_have_mujoco_before_pip_runs(monkeypatch):
    script = runpy.run_path(str(ROOT / "run.py"))
    monkeypatch.setattr(extras, "find_spec", lambda name: None)
    with monkeypatch.context() as patched:
        patched.setattr(sys, "version_info", (3, 14, 0))
        script["check_wheels"]("lab,pack")
        with pytest.raises(SystemExit) as before_pip:
            script["check_wheels"]("lab,mujoco")
        with pytest.raises(UserError) as at_first_use:
            extras.require("mujoco")
    for message in (str(before_pip.value), str(at_first_use.value)):
        assert "3.11, 3.12 or 3.13" in message
        assert "\n" not in message
