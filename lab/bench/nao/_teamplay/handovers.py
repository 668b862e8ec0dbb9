"""How soon another player takes over when the Hero falls or leaves. A match has too few of these to measure."""

import math
from random import Random

from basics.progress import progress
from lab.matches.match import LINE_UP_SECONDS, Match, Team
from soccer.field import CYCLE
from soccer.play_modes import Phase

PATIENCE = 5.0  # seconds; a hand-over that takes longer counts as this long


def hero_handovers(team: Team, falls: int, disconnections: int, seed: int) -> tuple[list[float], list[float]]:
    """Return the seconds until exactly one other player is Hero: after each fall, and after each disconnection."""
    match = Match(team, {}, seed)
    random = Random(seed)
    seconds: list[float] = []
    _run(match, LINE_UP_SECONDS + 1)
    with progress("Mishaps", falls + disconnections) as advance:
        while len(seconds) < falls + disconnections:
            _run(match, random.uniform(3.0, 4.0))
            heroes = _heroes(match)
            if len(heroes) != 1 or match.simulation.game.mode.phase is Phase.GOAL:
                continue
            if len(seconds) < falls:
                torso = match.simulation.pose(heroes[0])
                match.simulation.place_robot(heroes[0], (*torso.position[:2], 0.15), torso.heading, pitch=math.pi / 2)
            else:
                match.disconnect(heroes[0])
            seconds.append(_until_replaced(match, heroes[0]))
            advance()
    return seconds[:falls], seconds[falls:]


def _until_replaced(match: Match, old: int) -> float:
    for cycle in range(1, round(PATIENCE / CYCLE)):
        match.step()
        heroes = _heroes(match)
        if len(heroes) == 1 and heroes != [old]:
            return cycle * CYCLE
    return PATIENCE


def _heroes(match: Match) -> list[int]:
    return [slot for slot, seat in match.seats.items() if seat.player.decision.is_hero]


def _run(match: Match, seconds: float) -> None:
    for _ in range(round(seconds / CYCLE)):
        match.step()
