import pickle
import re
from collections import Counter

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from basics.errors import UserError
from basics.shipped import ROOT, SHIPPED_CONFIG
from basics.yaml_text import read_yaml
from team.settings.config import copy_shipped_config, load_config, parse_numbers
from team.settings.reading import read_team_file
from team.settings.simspark import SimSparkFile

SHIPPED = (SHIPPED_CONFIG / "team.yaml").read_text()


def keys_of(data, prefix=""):
    for key, value in data.items():
        yield f"{prefix}{key}"
        if isinstance(value, dict):
            yield from keys_of(value, f"{prefix}{key}.")


def test_every_key_is_shown_with_its_default_in_the_shipped_file_or_on_the_settings_page():
    shipped = load_config(None).file
    assert shipped.model_dump() == SimSparkFile().completed(SHIPPED_CONFIG).model_dump()
    not_shown = set(keys_of(shipped.model_dump())) - set(keys_of(read_yaml(SHIPPED, "team.yaml")))
    settings = set()
    for group, table in re.findall(r"(?ms)^## `(\w+)`$(.*?)(?=^#|\Z)", (ROOT / "docs/settings.md").read_text()):
        settings |= {group, *(f"{group}.{name}" for name in re.findall(r"(?m)^\| `(\w+)`", table))}
    assert not_shown == {f"tactics.settings.{key}" for key in settings}


def test_the_shipped_line_up_uses_the_whole_quota():
    players = load_config(None).players()
    assert sorted(Counter(settings.robot_type for settings in players.values()).values()) == [2, 2, 7]


def test_settings_can_be_sent_to_another_process():
    copy = pickle.loads(pickle.dumps(load_config(None, name="Alpha", penalty_shootout=True).player(11)))
    assert (copy.team_name, copy.tactics.section.penalty_shootout) == ("Alpha", True)


def test_a_file_with_one_key_takes_the_rest_from_the_shipped_configuration(tmp_path):
    (tmp_path / "team.yaml").write_text("tactics: {navigation: rrt}\n")
    tactics = load_config(tmp_path).player(5).tactics
    assert tactics.section.navigation == "rrt"
    assert tactics.formations.keys() == load_config(None).player(5).tactics.formations.keys()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("port: 3100", "port: lots", "server.port: expected a valid integer"),
        ("port: 3100", "port: 70000", "server.port: expected less than or equal to 65535"),
        ("port: 3100", "port: true", "server.port: expected a number, found true"),
        ("port: 3100", "prot: 3100", "server.prot: unknown key"),
        ("name: Eleven", "name: The Team", "name: expected up to 32 letters"),
        ("name: Eleven", "name: A)(beam", "name: expected up to 32 letters"),
        ("version: 2", "version: 3", "version: this Eleven reads versions 1 to 2, not 3"),
        ("  11: 1", "  11: 5", "robot_types.11: expected a robot type from 0 to 4, found 5"),
        ("  11: 1", "  12: 1", "robot_types.12: expected less than or equal to 11"),
        ("marking: hungarian", "marking: zonal", "tactics.marking: expected 'hungarian'"),
        ("attack: formations/attack", "attack: formations/atack", "tactics.formations.attack: there is no /"),
        ("folder: motions", "folder: moves", "motions.folder: there is no /"),
        ("hang_seconds: 0.3", "hang_seconds: .nan", "supervisor.hang_seconds: expected a finite number"),
    ],
)
def test_a_wrong_value_is_reported_with_file_line_key_and_what_was_expected(team_yaml, old, new, message):
    team_yaml.write_text(SHIPPED.replace(old, new))
    line = SHIPPED[: SHIPPED.index(old)].count("\n") + 1
    with pytest.raises(UserError, match=re.escape(f"{team_yaml}, line {line}: {message}")):
        load_config(team_yaml)


@pytest.mark.parametrize(
    ("types", "message"),
    [
        ([0] * 8 + [1, 2, 3], "8 robots of type 0"),
        ([0] * 5 + [1] * 5 + [2], "10 robots of types 0 and 1"),
    ],
)
def test_a_line_up_that_the_server_would_refuse(team_yaml, types, message):
    team_yaml.write_text(f"robot_types: {dict(enumerate(types, 1))}")
    with pytest.raises(UserError, match=f"line 1: robot_types: .*{message}"):
        load_config(team_yaml)


def test_a_line_up_needs_only_the_numbers_that_differ(team_yaml):
    team_yaml.write_text("robot_types: {11: 4}")
    assert load_config(team_yaml).robot_types == load_config(None).robot_types | {11: 4}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows_reads_the_same(team_yaml, encoding):
    team_yaml.write_bytes(f"# Équipe\n\n{SHIPPED}".replace("\n", "\r\n").encode(encoding))
    assert read_team_file(team_yaml) == load_config(None).file


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=40)
@given(
    st.sampled_from(sorted(set(keys_of(SimSparkFile().model_dump())))),
    st.sampled_from(["", "[]", "{}", "-1", "1e999", "x" * 5000, '"\\0"', "*a", "[[1]]", "/", "2026-01-01", '""']),
)
def test_any_value_for_any_key_loads_or_is_explained(tmp_path, key, value):
    *sections, last = key.split(".")
    path = tmp_path / "team.yaml"
    path.write_text("".join(f"{section}: {{" for section in sections) + f"{last}: {value}" + "}" * len(sections))
    try:
        assert len(load_config(path).players()) == 11
    except UserError as error:
        assert str(error).count("\n") <= 1
        assert "/" in str(error)


def test_a_name_from_the_command_line_is_checked_too():
    with pytest.raises(UserError, match="no spaces, found 'My Team'"):
        load_config(None, name="My Team")


def test_init_never_overwrites(team_yaml):
    team_yaml.write_text("name: Mine")
    (team_yaml.parent / "formations/attack.yaml").unlink()
    with pytest.raises(UserError, match="exists already, so nothing was copied"):
        copy_shipped_config(team_yaml.parent)
    assert team_yaml.read_text() == "name: Mine"
    assert not (team_yaml.parent / "formations/attack.yaml").exists()


@pytest.mark.parametrize(("text", "numbers"), [("1-11", range(1, 12)), ("7", [7]), ("9-11, 1,1", [1, 9, 10, 11])])
def test_shirt_numbers(text, numbers):
    assert parse_numbers(text, 11) == tuple(numbers)


@pytest.mark.parametrize("text", ["", "0", "12", "5-3", "1-", "one", "1-999999999"])
def test_wrong_shirt_numbers(text):
    with pytest.raises(UserError, match="shirt numbers from 1 to 11"):
        parse_numbers(text, 11)
