"""The ground on a running MuJoCo server, which must be in sync mode. Play stays before the kick-off."""

from collections.abc import Sequence

from comms.action import Action
from comms.monitor.snapshot import Snapshot, Triple
from comms.mujoco import trainer
from comms.mujoco.percept import Percept
from lab.matches.mujoco.remote import RemoteRobots
from lab.matches.mujoco.server import send_to_monitor
from lab.matches.server_address import ServerAddress
from lab.skills.grounds import Ground
from soccer.geometry import Pose
from soccer.play_modes import Side


class MujocoGround(Ground):
    def __init__(self, server: ServerAddress, team_name: str) -> None:
        self._server = server
        self._link = RemoteRobots(server)
        self._slot = self._link.join(team_name, self.number)
        self._link.watch()
        self._snapshot: Snapshot | None = None
        while self._snapshot is None:
            self.step(Action())

    def begin(self, seed: int, pose: Pose, ball: Triple) -> Percept:
        standing = trainer.place_robot(Side.LEFT, self.number, (*pose.position, trainer.STANDING_HEIGHT), pose.heading)
        send_to_monitor(self._server, standing, trainer.place_ball(ball))
        for _ in range(3):  # The server obeys its trainer within two cycles.
            percept = self.step(Action())
        return percept

    def step(self, action: Action) -> Percept:
        percept = self._link.step({self._slot: action})[self._slot]
        if self._link.snapshots:
            self._snapshot = self._link.snapshots[-1]
        return percept

    def place_ball(self, position: Triple, velocity: Triple) -> None:
        send_to_monitor(self._server, trainer.place_ball(position, velocity))

    def snapshot(self) -> Snapshot:
        assert self._snapshot is not None
        return self._snapshot

    def tilt(self, position: Triple, quaternion: Sequence[float]) -> None:
        pose = " ".join(f"{value:.4f}" for value in (*position, *quaternion))
        send_to_monitor(self._server, f"(agent (unum {self.number}) (team Left) (move3d {pose}))".encode())

    def close(self) -> None:
        self._link.close()
