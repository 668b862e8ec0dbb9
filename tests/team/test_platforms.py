"""The supervisor on the real MuJoCo server, and each platform's team at the other's port."""

from contextlib import ExitStack
from functools import cache

import pytest
import trio

from arena.ports.server import ServerSettings, serve
from basics.errors import UserError
from lab.mujoco.server import running_server
from team.processes.warming import warm_team
from team.settings.config import copy_shipped_config, load_config
from tests.team.running_team import patient, running_team
from tests.team.scripted_server import until


@cache
def mujoco_config():
    config = load_config(None, platform="mujoco")
    warm_team(config)
    return patient(config)


@pytest.fixture(scope="module")
def server():
    with running_server(sync=True, realtime=True) as address:
        yield address


def test_init_writes_one_platform_s_files_and_the_other_refuses_them(tmp_path):
    simspark, mujoco = copy_shipped_config(tmp_path / "a"), copy_shipped_config(tmp_path / "b", "mujoco")
    assert not (simspark.parent / "mujoco").exists()
    assert (len(load_config(mujoco).players()), load_config(mujoco).file.server.port) == (7, 60000)
    with pytest.raises(UserError, match=r"line \d+: platform: this configuration is for mujoco, not simspark"):
        load_config(mujoco, platform="simspark")


@pytest.mark.parametrize(
    ("text", "flag"), [("Platform: MuJoCo", None), ("name: Mine", "mujoco"), ("# empty", "mujoco")]
)
def test_the_file_or_the_flag_names_the_platform(tmp_path, text, flag):
    (tmp_path / "team.yaml").write_text(text)
    assert load_config(tmp_path, platform=flag).file.server.port == 60000


async def test_a_simspark_team_at_a_mujoco_port(server):
    with pytest.raises(UserError, match=r"behaves like the platform mujoco.*\nGive `--platform mujoco`"):
        async with running_team(server.agent_port, wait=0):
            pass


async def test_a_mujoco_team_at_a_simspark_port(nursery):
    config = mujoco_config()
    arena = await nursery.start(serve, ServerSettings(agent_port=0, monitor_port=0))
    with pytest.raises(UserError, match=r"behaves like the platform simspark.*\nGive `--platform simspark`"):
        async with running_team(arena.agent_port, config=config, wait=0):
            pass


async def test_a_taken_number_is_named(server):
    async with running_team(server.agent_port, [2], config=mujoco_config()):
        with pytest.raises(UserError, match=r"refused `init` for player 2 of Eleven: .*number 2 is taken"):
            async with running_team(server.agent_port, [2], config=mujoco_config()):
                pass


async def test_the_team_joins_a_restarted_mujoco_server():
    with ExitStack() as servers:
        _, port, _ = servers.enter_context(running_server(sync=True, realtime=True))
        async with running_team(port, [1, 2], processes=True, config=mujoco_config()) as team:
            await trio.to_thread.run_sync(servers.close)
            await team.notice("left the field", count=2)
            before = team.stream.time
            servers.enter_context(running_server(sync=True, realtime=True, agent_port=port))
            await until(lambda: len(team.notices("joined")) == 4 and team.stream.time > before + 0.5, 120)
