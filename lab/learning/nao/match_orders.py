"""Recording the orders that the navigator really gives, from a short match of the shipped team against itself."""

from dataclasses import replace
from typing import cast

import numpy as np

from agents.nao.robot import NaoRobot
from agents.nao.skills.settings import Networks
from agents.nao.skills.stride import DECISION_CYCLES
from agents.settings import PlayerSettings
from basics.errors import UserError
from lab.learning.nao.orders import MatchOrders
from lab.matches.match import new_match, play_cycles
from team.settings.config import load_config
from team.settings.simspark import nao_settings

MATCH_SECONDS = 40.0

_Order = tuple[float, float, float]  # direction, bearing and speed


def record_match_orders(robot_type: int, networks: Networks, seconds: float = MATCH_SECONDS) -> MatchOrders:
    """Play with the shipped tactics and line-up, in which only the robots of `robot_type` run, on these networks."""
    left, right = (_team(name, robot_type, networks) for name in ("Left", "Right"))
    match = new_match(left, right, seconds, seed=1)
    spells: list[list[_Order]] = []
    open_spells: dict[int, list[_Order]] = {}
    for cycle, _ in enumerate(play_cycles(match, seconds)):
        if cycle % DECISION_CYCLES:
            continue
        for slot, seat in match.seats.items():
            motion = cast(NaoRobot, seat.player.robot).motion
            if motion.run_order is None:
                open_spells.pop(slot, None)
                continue
            if slot not in open_spells:
                spells.append(open_spells.setdefault(slot, []))
            bearing, speed = motion.run_order
            open_spells[slot].append((seat.player.beliefs.pose.heading + bearing, bearing, speed))
    if not spells:
        raise UserError(f"No robot of type {robot_type} ran in the match that was to give the orders.")
    directions, bearings, speeds = np.concatenate(spells).T
    is_last = np.concatenate([np.arange(len(spell)) == len(spell) - 1 for spell in spells])
    return MatchOrders(directions, bearings, speeds, is_last)


def _team(name: str, robot_type: int, networks: Networks) -> dict[int, PlayerSettings]:
    config = load_config(None, name=name)
    team: dict[int, PlayerSettings] = {}
    for number, own_type in config.robot_types.items():
        team[number] = replace(
            nao_settings(config, number), networks=networks if own_type == robot_type else Networks()
        )
    return team
