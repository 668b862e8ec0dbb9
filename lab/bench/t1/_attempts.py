"""The measures of `eleven skill measure`, on a MuJoCo server that is started for them."""

from collections.abc import Sequence

from lab.bench import Options
from lab.matches.mujoco.server import running_server
from lab.skills.attempts import Plan, make_attempts_on, robot_of
from lab.skills.grounds import open_ground
from lab.skills.measure import Attempt
from soccer.competitions import MUJOCO
from team.processes.warming import warm_team
from team.settings.config import load_config


def attempts_on_a_server(plans: Sequence[Plan], options: Options) -> list[list[Attempt]]:
    config = load_config(options.config, platform=MUJOCO.name)
    warm_team(config)
    robot = robot_of(config, None)
    with running_server() as server, open_ground(robot, server) as ground:
        return [make_attempts_on(ground, plan, robot) for plan in plans]
