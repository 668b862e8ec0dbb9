"""A short match on the real, unchanged server."""

from contextlib import closing

import pytest

from agents.player import Player
from basics.errors import UserError
from comms.action import Action
from comms.mujoco import trainer
from comms.say.radio import Fate
from lab.matches.mujoco.remote import RemoteRobots
from lab.matches.mujoco.server import running_server, send_to_monitor
from lab.matches.mujoco.tally import Tally
from soccer.geometry import Pose
from soccer.play_modes import PlayMode, Side
from team.processes.warming import warm_team
from team.settings.config import load_config
from tests.samples import sampled

PLACES = {2: Pose(-1, 0, 0), 4: Pose(-0.7, 6, 0)}


def kick_off(server, robots, aside):
    """The robots beam in every cycle, so the match begins the same however long the command takes to arrive."""
    beams = {slot: Action(beam=place._replace(y=place.y + aside)) for slot, place in enumerate(PLACES.values())}
    for _ in range(10):
        robots.step(beams)
    send_to_monitor(server, trainer.kick_off(Side.LEFT))
    while robots.percepts[0].game.mode is not PlayMode.KICK_OFF_LEFT:
        robots.step(beams)


@sampled(0.9, broken=0.04)  # a match is slow, so the first good one will do
def test_two_players_kick_off_and_score(tmp_path, monkeypatch, seed):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    config, tally, fates = load_config(None, platform="mujoco"), Tally(), set()
    warm_team(config)
    with running_server() as server, closing(RemoteRobots(server)) as robots:
        team = {robots.join(config.name, n): Player(n, Side.LEFT, config.player(n), 100 * seed + n) for n in PLACES}
        kick_off(server, robots, aside=0.01 * seed)
        while not tally.counts["goals_for"] and (now := robots.percepts[0].game.time) < 90:
            percepts = {slot: percept._replace(time=now) for slot, percept in robots.percepts.items()}
            robots.step({slot: player.step(percepts[slot]) for slot, player in team.items()})
            tally.add(team)
            fates |= {each.fate for each in team[0].heard}
    assert tally.counts["goals_for"] == 1
    assert tally.counts["one_hero"] > 0.97 * tally.counts["open_cycles"]
    assert fates == {Fate.ACCEPTED, Fate.ECHO}
    assert not list(tmp_path.iterdir())
    with pytest.raises(UserError, match="Cannot reach the monitor port"):
        send_to_monitor(server, trainer.DROP_BALL)


def test_a_port_that_is_taken_is_named(free_port):
    port = free_port()
    with pytest.raises(UserError, match=f"cannot have port {port}"), running_server(agent_port=port, monitor_port=port):
        pass
