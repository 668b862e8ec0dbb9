import math
import os
import select
import sys
from contextlib import closing

import pytest

from basics.errors import UserError
from comms import sexpr
from comms.monitor.snapshot import PartPose, RobotSnapshot, Snapshot
from comms.percept import GameState
from lab import bench
from lab.bench._children import Child
from lab.bench._staging import await_output
from lab.bench.nao._peer_trials import Counts, PeerTrials
from lab.matches.monitor_client import MonitorClient
from lab.matches.server_address import ServerAddress
from soccer.play_modes import Side

X, Z = (1, 0, 0), (0, 0, 1)

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the benchmarks read /proc")


def test_a_peer_that_fails_to_start_is_reported_with_its_last_words():
    options = bench.Options(peers={"broken": "sh -c 'echo no team {team} >&2; exit 3'"}, quick=True)
    with pytest.raises(UserError, match="status 3: no team Alpha"):
        bench.measure("arena", options)


def test_a_child_takes_its_own_children_with_it():
    with closing(Child(["sh", "-c", "sleep 600 & echo $!; wait"])) as child:
        grandchild = os.pidfd_open(int(await_output(child, r"(\d+)\n")[1]))
    assert select.select([grandchild], [], [], 60)[0]
    os.close(grandchild)


def test_a_missing_server_is_named(free_port):
    port = free_port()
    with pytest.raises(UserError, match=f"monitor port 127.0.0.1:{port}"):
        MonitorClient(ServerAddress("127.0.0.1", 1, port))


class Puppet:
    """A monitor on a robot that walks at 0.7 m/s, kicks 5 m, and lies on its back for 1.5 s when dropped."""

    def __init__(self):
        self.time, self.x, self.ball, self.kicked, self.dropped = 0.0, 0.0, 0.0, None, None

    def send(self, *commands):
        for name, *arguments in sexpr.parse(b"".join(commands)):
            if name == "time":
                self.time, self.kicked, self.dropped = float(arguments[0]), None, None
            elif name == "ball":
                self.ball = float(arguments[0][1])
            elif name == "agent" and arguments[2][0] == "move":
                self.x = float(arguments[2][1])
            elif name == "agent":
                self.dropped = self.time

    def read(self):
        self.time += 0.04
        if self.kicked is None and self.x > self.ball - 0.2:
            self.kicked = self.time
        self.x += 0.7 * 0.04 * (self.kicked is None)
        rolled = 0 if self.kicked is None else 5 * (1 - math.exp(2 * (self.kicked - self.time)))
        lying = self.dropped is not None and 1 < self.time - self.dropped < 2.5
        pose = PartPose((self.x, 0, 0.06), (0, 0, 1), (-1, 0, 0)) if lying else PartPose((self.x, 0, 0.35), X, Z)
        robot = RobotSnapshot(Side.LEFT, 9, 0, pose, pose, tuple)
        return Snapshot(GameState(self.time, None, 0, 0), 1, "A", None, (self.ball + rolled, 0, 0), (robot,), (), {})

    until, watch, _patience = MonitorClient.until, MonitorClient.watch, 60


def test_the_trials_recover_a_known_walk_kick_and_get_up():
    puppet = Puppet()
    figures = PeerTrials(puppet, puppet.read().robots[0]).measure(Counts(1, 2, 1), lambda: None)
    measured = [figures[name] for name in ("walk_m_per_s", "kick_m", "get_up_back_s", "kick_m_samples")]
    assert measured == pytest.approx([0.7, 5, 1.5, 2], rel=0.03)
