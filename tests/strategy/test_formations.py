import codecs
import json
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import LinearNDInterpolator
from typer.testing import CliRunner

from agents.decisions.settings import TacticsSection, load_tactics
from agents.nao.platform import SimSpark
from basics.errors import UserError
from basics.shipped import SHIPPED_CONFIG
from eleven.commands.formation import app
from soccer.competitions import MUJOCO, SIMSPARK
from soccer.geometry import Point
from strategy.formations.formation import Formation, load_formation
from strategy.formations.formation_file import parse_formation, write_formation
from strategy.formations.helios import import_helios

DEFENCE = SHIPPED_CONFIG / "formations" / "defence.yaml"
NAMES = [f"r{n}" for n in range(1, 12)]


def yaml_text(balls=((0, 0), (10, 0), (0, 5)), names=NAMES):
    """Role n stands n metres ahead of half the ball's position."""
    lines = ["version: 1", f"roles: [{', '.join(names)}]", "samples:"]
    for x, y in balls:
        positions = ", ".join(f"{name}: [{x / 2 + n}, {y / 2}]" for n, name in enumerate(names, 1))
        lines += [f"  - ball: [{x}, {y}]", f"    positions: {{{positions}}}"]
    return "\n".join(lines) + "\n"


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).stdout


def test_inside_the_hull_it_is_scipys_linear_interpolation():
    formation = load_formation(DEFENCE, SIMSPARK)
    reference = LinearNDInterpolator(formation.balls, formation.positions)
    corners = np.min(formation.balls, axis=0), np.max(formation.balls, axis=0)  # the samples fill a rectangle
    for x, y in np.random.default_rng(1).uniform(*corners, (200, 2)):
        np.testing.assert_allclose(formation.at(Point(x, y)), reference(x, y), atol=1e-9)


def test_outside_the_hull_the_nearest_edge_counts():
    formation = Formation.of(parse_formation(yaml_text(), "f"))
    assert formation.at(Point(4, -7))[0] == pytest.approx((3, 0))
    assert formation.at(Point(30, -1))[10] == pytest.approx((16, 0))


@given(st.floats(-25, 25), st.floats(-20, 20), st.floats(-3.2, 3.2))
def test_positions_are_continuous_everywhere(x, y, direction):
    formation = load_formation(DEFENCE, SIMSPARK)
    line = np.array([formation.at(Point(x, y).moved(direction, step / 20)) for step in range(100)])
    assert np.abs(np.diff(line, axis=0)).max() < 0.2


def test_in_the_shipped_formations_the_hero_is_the_striker():
    formations = load_tactics(TacticsSection(), SHIPPED_CONFIG, SimSpark()).formations.values()
    assert {formation.roles[formation.hero_role].name for formation in formations} == {"striker"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (yaml_text([(0, 0), (1, 1), (5, 0), (1, 1)]), r"line 10: samples.3.ball: duplicate sample"),
        (yaml_text([(0, 0), (1, 1), (3, 3)]), "collinear"),
        (yaml_text([(0, 0), (1, 1)]), "collinear"),
        (yaml_text(names=NAMES[:10]), "line 2: roles: expected 11 or 7 roles, found 10"),
        (yaml_text().replace("r2,", "r1,", 1), "second role is named 'r1'"),
        (yaml_text().replace("r3:", "x3:", 1), "line 5: .*x3: there is no such role"),
        (yaml_text().replace(", r11: [11.0, 0.0]", ""), "line 5: .*'r11' has no position"),
        (yaml_text().replace("[10, 0]", "[.nan, 0]"), "line 6: .*finite"),
        (yaml_text().replace("[10, 0]", "[10]"), r"line 6: .*expected \[x, y\]"),
        (yaml_text().replace("[10, 0]", "[52, 0]"), "line 6: .*metres"),
        (yaml_text().replace("version: 1", "version: 2\nnew: 1"), "line 1: .*newer Eleven"),
        (yaml_text([]) + "  []", "expected 1 to 500 samples, found 0"),
        (
            "a: &a [1, 1]\n"
            + "".join(f"k{n}: &a [*b, *b]\nj{n}: &b [*a, *a]\n".replace("*b", "*b" if n else "1") for n in range(30)),
            "limit",
        ),
    ],
)
def test_a_bad_formation_is_named_for_what_it_is(text, message):
    with pytest.raises(UserError, match=message):
        parse_formation(text, "f.yaml")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("wait: 6", "wait: 20", "line 4: ours.wait"),
        ("{at: [13, 0]}", "{frame: goal, at: [13, 0]}", "line 10: .*'field'"),
    ],
)
def test_a_bad_set_play_is_reported_by_line(tmp_path, old, new, message):
    path = tmp_path / "corner.yaml"
    path.write_text((SHIPPED_CONFIG / "set-plays" / "corner-kick.yaml").read_text().replace(old, new))
    section = TacticsSection(set_plays={"corner_kick": str(path)})
    assert path in section.files(SHIPPED_CONFIG)
    with pytest.raises(UserError, match=message):
        load_tactics(section, SHIPPED_CONFIG, SimSpark())


def test_names_that_yaml_would_misread_survive_writing():
    file = parse_formation(yaml_text(names=['"1"', '"true"', "Torhüter", "left back", *NAMES[4:]]), "f")
    assert parse_formation(write_formation(file, "A comment"), "f") == file


# One formation of our own in each HELIOS format: player n stands at (ball x + 3.5 n, ball y - 3.4).
BALLS = [(0, 0), (-35, 17), (-35, -17)]
PLAYERS = range(1, 12)


def numbers(x, y):
    return [x, y, *(value for n in PLAYERS for value in (x + 3.5 * n, y - 3.4))]


def sample_block():
    samples = [
        f"----- {i} -----\nBall {x} {y}\n" + "".join(f"{n} {x + 3.5 * n} {y - 3.4}\n" for n in PLAYERS)
        for i, (x, y) in enumerate(BALLS)
    ]
    return f"End Roles\nBegin Samples 2 3\n{''.join(samples)}End Samples\nEnd\n"


HELIOS = {
    "static": "Formation Static\n# a comment\n" + "".join(f"{n} Back {3.5 * n} -3.4\n" for n in PLAYERS),
    "v1": "Formation DelaunayTriangulation\n"
    + "Back 0 " * 11
    + "".join("\n" + " ".join(map(str, numbers(*ball))) for ball in BALLS)
    + "\nEnd\n",
    "v2": "Formation DelaunayTriangulation 2\nBegin Roles\n"
    + "".join(f"{n} Back 0\n" for n in PLAYERS)
    + sample_block(),
    "v3": "# a date\nFormation DelaunayTriangulation 3\nBegin Roles\n"
    + "".join(f"{n} DF Back 0 marker x\n" for n in PLAYERS)
    + sample_block(),
    "csv": f"Method,DelaunayTriangulation\nRoleName{',Back' * 11}\nSampleData\nSize,3\nidx,ballX,ballY\n"
    + "".join(",".join(map(str, [i, *numbers(*ball)])) + "\n" for i, ball in enumerate(BALLS)),
    "json": json.dumps(
        {
            "method": "DelaunayTriangulation",
            "role": [{"number": n, "name": "Back"} for n in PLAYERS],
            "data": [
                {"ball": {"x": x, "y": y}} | {str(n): {"x": x + 3.5 * n, "y": y - 3.4} for n in PLAYERS}
                for x, y in BALLS
            ],
        },
        indent=1,
    ),
}
SAVED_AS = {
    "plain": str.encode,
    "bom": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf16": lambda text: text.replace("\n", "\r\n\r\n").encode("utf-16"),
}


@pytest.mark.parametrize("saved_as", SAVED_AS)
@pytest.mark.parametrize("kind", HELIOS)
def test_each_helios_format_is_scaled_to_our_field(tmp_path, kind, saved_as):
    source, output = tmp_path / "in.conf", tmp_path / "out.yaml"
    source.write_bytes(SAVED_AS[saved_as](HELIOS[kind]))
    run("import", source, "-o", output)
    x, y = (0, 0) if kind == "static" else (-5, -1.5)
    for file in (output, source):
        positions = json.loads(run("at", file, -5, -1.5, "--json"))
        np.testing.assert_allclose(positions, [(x + n, y + 1) for n in PLAYERS], atol=1e-5)


STATIC_LAYOUTS = [
    *(HELIOS[kind].replace("DelaunayTriangulation", "Static") for kind in ("v1", "v2", "v3", "csv", "json")),
    *(HELIOS["static"].replace("Static", f"Static {rest}") for rest in ("1", "2", "3", "0.1", "by hand")),
    HELIOS["static"].replace("-3.4\n", "-3.4 // on the left\n") + "End\n",
    f"Method , Static\nRoleNumber\nRoleName{',Back' * 11}\nPosition,{','.join(map(str, numbers(0, 0)[2:]))},\n",
]


@pytest.mark.parametrize("text", STATIC_LAYOUTS, ids=range(len(STATIC_LAYOUTS)))
def test_every_static_layout_gives_the_same_one_sample(tmp_path, text):
    (tmp_path / "a").write_text(text)
    (tmp_path / "b").write_text(HELIOS["static"])
    assert import_helios(tmp_path / "a") == import_helios(tmp_path / "b")


@pytest.mark.parametrize(
    ("kind", "old", "new"),
    [
        ("v1", "\nEnd\n", ""),
        ("v2", "Triangulation 2", "Triangulation"),
        ("v2", "End Samples\nEnd\n", ""),
        ("v2", "End Samples\n", "End Samples\nBegin Constraints 1\n0 1\nEnd Constraints\n"),
        ("v3", "marker x", "marker x 7"),
    ],
)
def test_what_librcsc_passes_over_changes_nothing(tmp_path, kind, old, new):
    (tmp_path / "a").write_text(HELIOS[kind])
    (tmp_path / "b").write_text(HELIOS[kind].replace(old, new))
    assert import_helios(tmp_path / "a") == import_helios(tmp_path / "b")


@pytest.mark.parametrize("kind", HELIOS)
def test_a_team_that_names_a_helios_file_is_told_to_import_it(tmp_path, kind):
    (tmp_path / "a.conf").write_text(HELIOS[kind])
    with pytest.raises(UserError, match=r"HELIOS formation\. Import it: eleven formation import"):
        load_formation(tmp_path / "a.conf", SIMSPARK)


def test_a_formation_for_the_other_platform_is_refused_by_name(tmp_path):
    (tmp_path / "seven.yaml").write_text(yaml_text(names=NAMES[:7]))
    assert len(load_formation(tmp_path / "seven.yaml", MUJOCO).roles) == 7
    assert len(json.loads(run("at", tmp_path / "seven.yaml", 25, 15, "--json"))) == 7
    with pytest.raises(UserError, match=r"line 2.*for the platform mujoco \(7 roles on 55 x 36 m\), not for.*simspark"):
        load_formation(tmp_path / "seven.yaml", SIMSPARK)


def test_a_role_may_be_named_in_any_letter_case():
    assert parse_formation(yaml_text().replace("r2:", "R2:"), "f") == parse_formation(yaml_text(), "f")


def test_no_player_can_change_a_formation_even_in_another_process():
    formation = pickle.loads(pickle.dumps(load_formation(DEFENCE, SIMSPARK)))
    with pytest.raises(ValueError, match="read-only"):
        formation.positions[0] = 0


def test_a_csv_from_a_spreadsheet_with_decimal_commas(tmp_path):
    (tmp_path / "a").write_text(HELIOS["csv"])
    (tmp_path / "b").write_text(HELIOS["csv"].replace(",", ";").replace(".", ",").replace("\n", ";;\n;;;\n"))
    assert import_helios(tmp_path / "a") == import_helios(tmp_path / "b")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("Formation NGNet\n", "line 1: the method is 'NGNet'"),
        (HELIOS["static"].replace("11 Back 38.5 -3.4\n", ""), "11 roles 1 to 11, found 10"),
        (HELIOS["v1"].replace("7.0", "nan", 1), "line 3: expected a finite number, found 'nan'"),
        (HELIOS["v1"].replace("\n-35 -17", "\n-35 17"), "line 5: duplicate sample"),
        (HELIOS["v2"].replace("Ball -35 -17", "Ball 35 -17"), "collinear"),
        (HELIOS["v3"][:-60], "cut off"),
        (HELIOS["csv"].replace("Size,3", "Size,4"), "4 samples are announced, but 3 follow"),
        (HELIOS["json"].replace('"7"', '"x"'), "sample 1: '7' is missing"),
        (HELIOS["json"].replace("3.5", "NaN", 1), "sample 1: expected a finite number"),
        ('{"a":' + "[" * 100_000, "nested too deeply"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_helios_file_is_named_and_nothing_is_written(tmp_path, text, message):
    (tmp_path / "in.conf").write_text(text)
    with pytest.raises(UserError, match=message):
        run("import", tmp_path / "in.conf", "-o", tmp_path / "out.yaml")
    assert not (tmp_path / "out.yaml").exists()


@given(st.sampled_from(list(HELIOS.values())), st.integers(0, 1500), st.integers(0, 40), st.text(max_size=4))
def test_a_damaged_helios_file_is_read_or_refused(tmp_path_factory, text, start, length, patch):
    path = tmp_path_factory.getbasetemp() / "damaged.conf"
    path.write_text(text[: start % len(text)] + patch + text[start % len(text) + length :], encoding="utf-8")
    try:
        assert len(Formation.of(import_helios(path)).at(Point(0, 0))) == 11
    except UserError as error:
        assert str(path) in str(error)


def test_the_files_of_helios(shared):
    files = {path.name.split("-")[0]: import_helios(path) for path in (shared / "formations").glob("*.conf")}
    counts = {kind: len(file.samples) for kind, file in files.items()}
    assert counts == {"static": 1, "v1": 83, "v2": 115, "v3": 87, "csv": 68, "json": 115}
    assert files["v2"] == files["json"]
    assert Formation.of(files["v2"]).at(Point(0, 0))[3] == pytest.approx((-11.56 * 30 / 105, 15.78 * 20 / 68))


@pytest.mark.parametrize("kind", HELIOS)
def test_for_mujoco_the_named_roles_are_scaled_to_its_field(tmp_path, kind):
    source, output, numbers = tmp_path / "in.conf", tmp_path / "out.yaml", [1, 11, 2, 3, 6, 9, 10]
    source.write_text(HELIOS[kind])
    run("import", source, "-o", output, "--platform", "mujoco", "--roles", ",".join(map(str, numbers)))
    expected = [(3.5 * number * 55 / 105, 3.4 * 36 / 68) for number in numbers]
    np.testing.assert_allclose(load_formation(output, MUJOCO).at(Point(0, 0)), expected, atol=1e-5)
    assert "x = -27.5" in output.read_text()
    assert len(json.loads(run("at", source, 0, 0, "--platform", "mujoco", "--json"))) == 7


FOUR_THREE_THREE = {
    "keeper": (-50, 0),
    "centre_back": (-30, 6),
    "side_back": (-28, 18),
    "pivot": (-18, 0),
    "half": (-10, 11),
    "winger": (-2, 22),
    "forward": (0, 0),
}


@pytest.mark.parametrize("seed", range(3))
def test_seven_roles_keep_every_line_and_both_wings_whatever_their_numbers(tmp_path, seed):
    keeper, *others = [(name, x, each) for name, (x, y) in FOUR_THREE_THREE.items() for each in {y, -y}]
    players = [keeper, *(others[index] for index in np.random.default_rng(seed).permutation(10))]
    lines = [f"{number} {name} {x} {y}" for number, (name, x, y) in enumerate(players, 1)]
    (tmp_path / "in.conf").write_text("\n".join(["Formation Static", *lines]))
    report = run("import", tmp_path / "in.conf", "-o", tmp_path / "out.yaml", "--platform", "mujoco")
    formation = load_formation(tmp_path / "out.yaml", MUJOCO)
    names = [role.name.rstrip("_0123456789") for role in formation.roles]
    assert names[0] == "keeper"
    assert sorted(names[1:]) == ["centre_back", "centre_back", "forward", "half", "half", "pivot"]
    run(
        "import", tmp_path / "in.conf", "-o", tmp_path / "again.yaml", "--platform", "mujoco", *report[:-2].split()[-2:]
    )
    assert (tmp_path / "again.yaml").read_text() == (tmp_path / "out.yaml").read_text()


@pytest.mark.parametrize("roles", ["1,2,3", "1,2,3,4,5,6,6", "1,2,3,4,5,6,12", "a,b,c,d,e,f,g", ""])
def test_a_wrong_list_of_roles_is_refused(tmp_path, roles):
    (tmp_path / "in.conf").write_text(HELIOS["static"])
    with pytest.raises(UserError, match="--roles takes 7 different numbers from 1 to 11"):
        run("import", tmp_path / "in.conf", "-o", tmp_path / "out.yaml", "--platform", "mujoco", "--roles", roles)


def test_a_position_that_leaves_the_larger_field_is_refused(tmp_path):
    (tmp_path / "in.conf").write_text(HELIOS["static"].replace("38.5", "100"))
    with pytest.raises(UserError, match="far outside"):
        import_helios(tmp_path / "in.conf", MUJOCO)


def test_seven_roles_of_helios_are_a_two_three_one(shared):
    file = import_helios(shared / "formations" / "v2-normal-formation.conf", MUJOCO)
    names = [role.name.partition("_")[0] for role in file.roles]
    assert names == ["Goalie", *["CenterBack"] * 2, "DefensiveHalf", *["OffensiveHalf"] * 2, "CenterForward"]


def test_plot_draws_a_picture_and_refuses_other_endings(tmp_path):
    run("plot", DEFENCE, "-o", tmp_path / "f.svg", "--ball", -5, 2)
    assert "sweeper" in (tmp_path / "f.svg").read_text()
    with pytest.raises(UserError, match="End its name"):
        run("plot", DEFENCE, "-o", tmp_path / "f.yaml")
    with pytest.raises(UserError, match="cannot be at nan"):
        run("at", DEFENCE, "nan", 0)
