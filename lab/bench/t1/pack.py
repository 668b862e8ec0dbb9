"""A packed team on the MuJoCo server: its size, its start, and its CPU time beside the same team unpacked."""

from functools import partial

from comms.mujoco import trainer
from lab.bench import Options
from lab.bench._packed_team import Stage, measure_pack
from lab.matches.mujoco.server import running_server, send_to_monitor
from lab.matches.server_address import ServerAddress
from soccer.competitions import MUJOCO
from soccer.play_modes import Side


def run(options: Options) -> dict[str, float]:
    return measure_pack(options, Stage(MUJOCO.name, partial(running_server, sync=True, realtime=True), _kick_off))


def _kick_off(server: ServerAddress) -> None:
    send_to_monitor(server, trainer.kick_off(Side.LEFT))
