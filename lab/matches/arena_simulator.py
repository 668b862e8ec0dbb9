"""The arena as a `Simulator`."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path

from arena.monitor import monitor_log
from arena.referee import pass_mode
from arena.referee.game import SECOND
from arena.referee.placement import PLAYER_RADIUS
from arena.simulation import Simulation
from basics.arrays import Floats
from comms.monitor.snapshot import PartPose, RobotSnapshot, Snapshot
from soccer.geometry import Pose
from soccer.nao import HEAD
from soccer.play_modes import Side


class ArenaSimulator(Simulation):
    _fouls_told = 0

    @property
    def last_touch(self) -> Side | None:
        return self.game.last_touch.player.side if self.game.last_touch else None

    def snapshot(self) -> Snapshot:
        game = self.game
        fouls = tuple(game.fouls[self._fouls_told :])
        self._fouls_told = len(game.fouls)
        robots = tuple(map(self._robot_snapshot, self.roster.players))
        bans = {side: cycles / SECOND for side in Side if (cycles := pass_mode.scoring_ban(game, side))}
        left, right = map(self.roster.team_names.get, Side)
        return Snapshot(self.game_state, game.half, left, right, self.ball, robots, fouls, bans)

    def log(self, path: Path | None) -> AbstractContextManager[Callable[[], None]]:
        return monitor_log(self, path)

    def stand_robot(self, slot: int, pose: Pose) -> None:
        self.place_robot(slot, (pose.x, pose.y, PLAYER_RADIUS), pose.heading)

    def _robot_snapshot(self, slot: int) -> RobotSnapshot:
        player = self.roster.players[slot]
        bodies = self.world.parts(slot)
        parts = partial(_poses, bodies["position"].copy(), bodies["rotation"].copy())
        robot_type = self.roster.robots[slot].robot_type
        return RobotSnapshot(player.side, player.number, robot_type, self.pose(slot), self.pose(slot, HEAD), parts)


def _poses(positions: Floats, rotations: Floats) -> tuple[PartPose, ...]:
    columns = positions.tolist(), rotations[:, :, 0].tolist(), rotations[:, :, 2].tolist()
    return tuple(PartPose(tuple(at), tuple(forward), tuple(up)) for at, forward, up in zip(*columns, strict=True))
