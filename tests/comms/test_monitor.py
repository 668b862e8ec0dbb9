"""The monitor stream. The excerpt is a full frame and a delta from the real server, just after a goal."""

import gzip
import math
import re
from collections import Counter
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from comms import sexpr
from comms.framing import ProtocolError
from comms.monitor.snapshot import FoulKind
from comms.simspark.monitor_reader import MonitorReader
from comms.simspark.scene import SceneRobot, scene_parts, write_scene
from soccer.nao import HEAD, LEFT_FOOT, LEFT_HAND, LEFT_TOE, RIGHT_FOOT, RIGHT_HAND, RIGHT_TOE
from soccer.play_modes import PlayMode, Side

FULL, DELTA = gzip.decompress((Path(__file__).parents[1] / "data" / "monitor-excerpt.log.gz").read_bytes()).splitlines()


def test_a_full_frame():
    snapshot = MonitorReader().read(FULL)
    assert snapshot[:5] == ((52.561, PlayMode.GOAL_LEFT, 1, 0), 1, "Alpha", "Beta", (15.5188, 0.7, 0.0402712))
    assert Counter(robot.side for robot in snapshot.robots) == {Side.LEFT: 11, Side.RIGHT: 11}
    robot = snapshot.robot(Side.RIGHT, 10)
    assert (robot.robot_type, robot.torso.position) == (4, (0.982383, -2.44893, 0.352332))
    assert math.degrees(robot.torso.heading) == pytest.approx(111.13, abs=0.01)


def test_parts_come_in_the_models_order():
    for robot in MonitorReader().read(FULL).robots:
        parts, left = robot.parts(), np.cross(robot.torso.up, robot.torso.forward)
        assert (len(parts), parts[HEAD]) == (25 if robot.robot_type == 4 else 23, robot.head)
        for on_left, on_right in ((LEFT_HAND, RIGHT_HAND), (LEFT_FOOT, RIGHT_FOOT), (LEFT_TOE, RIGHT_TOE)):
            if on_right < len(parts):
                assert np.subtract(parts[on_left].position, parts[on_right].position) @ left > 0.05


def test_a_delta_changes_only_what_it_lists():
    reader = MonitorReader()
    before, after = reader.read(FULL), reader.read(DELTA)
    assert (after.game, after.team_right, after.ball) == (before.game._replace(time=52.761), "Beta", before.ball)
    keeper_before, keeper_after = (each.robot(Side.LEFT, 1) for each in (before, after))
    assert keeper_after.torso == keeper_before.torso
    assert keeper_before.parts()[HEAD].position != keeper_after.head.position == (-13.9998, 0.0103696, 0.506097)


def test_a_whole_real_log(shared):
    reader, modes, fouls = MonitorReader(), {}, Counter()
    with gzip.open(shared / "captures" / "match.log.gz") as file:
        for snapshot in map(reader.read, file):
            modes.setdefault(snapshot.game.mode, round(snapshot.game.time, 1))
            fouls.update(foul[1:] for foul in snapshot.fouls)
    assert (modes[PlayMode.GOAL_LEFT], modes[PlayMode.KICK_IN_LEFT], modes[PlayMode.GOAL_KICK_LEFT]) == (
        51.2,
        76.4,
        101.6,
    )
    assert fouls == {
        (FoulKind.TOUCHING, Side.LEFT, 10): 1,
        (FoulKind.CHARGING, Side.LEFT, 10): 26,
        (FoulKind.CHARGING, Side.LEFT, 11): 26,
    }


def test_items_of_newer_servers_are_skipped_but_their_fouls_are_kept():
    frame = FULL.replace(b"(half 1)", b"(half 1)(wind 3 4)(foul 1 99 1 2)(foul 2 6 2 3)").replace(b"Goal_Left", b"New")
    snapshot = MonitorReader().read(frame)
    assert snapshot.game.mode is None
    assert [(foul.kind.name, foul.number) for foul in snapshot.fouls] == [("UNKNOWN_99", 2), ("CHARGING", 3)]


@pytest.mark.parametrize(
    ("frames", "reason"),
    [
        ([b"hello"], "not a monitor frame"),
        ([DELTA], "no full frame"),
        ([FULL[:-500]], "cut short"),
        ([FULL, DELTA[:-500]], "cut short"),
        ([FULL.replace(b"15.5188", b"nan")], "finite"),
        ([FULL.replace(b"52.561", b"soon")], "malformed"),
        ([FULL.replace(b"soccerball.obj", b"cube.obj")], "no ball"),
    ],
    ids=range(7),
)
def test_a_bad_frame_is_named_and_the_next_full_one_reads(frames, reason):
    reader = MonitorReader()
    with pytest.raises(ProtocolError, match=reason):
        list(map(reader.read, frames))
    assert reader.read(FULL).game.time == 52.561


@given(st.integers(0, 12000), st.integers(0, 30), st.binary(max_size=3))
def test_a_damaged_frame_gives_no_other_error(start, length, junk):
    with suppress(ProtocolError):
        assert len(MonitorReader().read(FULL[:start] + junk + FULL[start + length :]).robots) >= 21


def our_scene(full):
    """The excerpt's moment as we write it, but for the ball's spin."""
    snapshot = MonitorReader().read(FULL)
    parts = [robot.parts()[part] for robot in snapshot.robots for part in scene_parts(robot.robot_type)]
    positions = np.array([snapshot.ball, *(part.position for part in parts)])
    axes = [np.eye(3), *(np.transpose([part.forward, np.cross(part.up, part.forward), part.up]) for part in parts)]
    robots = tuple(SceneRobot(robot.robot_type, robot.side, robot.number) for robot in snapshot.robots)
    return write_scene(robots, positions, np.array(axes), full)


def test_our_full_scene_is_the_real_servers_node_for_node():
    ours, real = (re.findall(rb"[()]|[^() ]+", text) for text in (our_scene(True), FULL[FULL.index(b"(RSG") :]))
    ball = real.index(b"-0.553491")
    del ours[ball : ball + 12], real[ball : ball + 12]
    assert len(ours) == len(real)
    assert max(abs(float(a) - float(b)) for a, b in zip(ours, real, strict=True) if a != b) < 1e-4


def test_our_delta_has_the_real_servers_tree():
    ours, real = (re.sub(rb" \(SLT[^)]*\)", b"", text) for text in (our_scene(False), DELTA[DELTA.index(b"(RDS") :]))
    assert ours == real


def test_roboviz_can_find_each_robot_and_update_every_node():
    """It needs a torso with both materials, a head, `SLT` first in a transform, and deltas matched by position."""

    def nodes(parent):
        for node in (item for item in parent if item[0] == "nd"):
            yield node
            yield from nodes(node)

    full, delta = (sexpr.parse(our_scene(is_full))[1] for is_full in (True, False))
    for node, update in zip(nodes(full), nodes(delta), strict=True):
        assert node[1] != "TRF" or (node[2][0], len(node[2])) == ("SLT", 17)
        assert update[1:2] != [node[1]] or node[1] in ("StaticMesh", "SMN")
    torsos = set()
    for robot in full[-22:]:
        meshes = {node[3][1]: node[-1] for node in nodes(robot) if node[1] == "StaticMesh"}
        assert "models/naohead.obj" in meshes
        torsos |= {tuple(materials[1:3]) for name, materials in meshes.items() if "naobody" in name}
    assert torsos == {(f"matNum{number}", team) for number in range(1, 12) for team in ("matLeft", "matRight")}
