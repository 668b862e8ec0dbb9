"""What a match has too few of to measure: shots at our goalkeeper, and mishaps of the Hero."""

import math
from collections.abc import Iterator
from random import Random

from arena.referee.game import MatchOptions
from arena.simulation import Simulation
from basics.progress import progress
from lab.matches.match import LINE_UP_SECONDS, Match, Team
from soccer.competitions import SIMSPARK
from soccer.field import BALL_RADIUS, CYCLE, GOAL_HALF_WIDTH, GOAL_HEIGHT, GOALKEEPER, HALF_LENGTH
from soccer.geometry import Point
from soccer.play_modes import Phase, PlayMode
from team.settings.config import TeamConfig

SHOT_DISTANCE = 6.0
SHOT_SPEEDS = (6.5, 10.0)  # m/s: from one that just rolls in to a long kick
MAX_ELEVATION = math.radians(20)
MAX_ANGLE = math.radians(45)  # between the shot and the long axis of the field
PATIENCE = 5.0
OUR_GOAL = SIMSPARK.field.our_goal

Vector = tuple[float, float, float]


def shots_kept_out(config: TeamConfig, shots: int, seed: int) -> float:
    """`config` is set for a shoot-out, so that the goalkeeper keeps goal though it is alone."""
    kept, on_target = 0, _shots_on_target(Random(seed))
    with progress("Shots", shots) as advance:
        for shot in range(shots):
            place, velocity = next(on_target)
            match = Match({GOALKEEPER: config.player(GOALKEEPER)}, {}, seed + shot, MatchOptions())
            _run(match, 1.5)
            match.simulation.set_play_mode(PlayMode.PLAY_ON)
            match.simulation.place_ball(place)
            _run(match, 4.0)
            match.simulation.place_ball(place, velocity)
            _run(match, 4.0)
            kept += match.simulation.game_state.score_right == 0
            advance()
    return kept / shots


def _shots_on_target(random: Random) -> Iterator[tuple[Vector, Vector]]:
    """Spread evenly over the goal's width. Each is tried on an empty field first, and must go in."""
    simulation = Simulation(vision=False)
    while True:
        ball = OUR_GOAL.moved(random.uniform(-MAX_ANGLE, MAX_ANGLE), SHOT_DISTANCE)
        aim = Point(OUR_GOAL.x, random.uniform(-GOAL_HALF_WIDTH, GOAL_HALF_WIDTH))
        speed, elevation = random.uniform(*SHOT_SPEEDS), random.uniform(0, MAX_ELEVATION)
        level = Point(0.0, 0.0).moved(ball.bearing_to(aim), speed * math.cos(elevation))
        shot = (*ball, BALL_RADIUS), (*level, speed * math.sin(elevation))
        simulation.place_ball(*shot)
        for _ in range(round(4.0 / CYCLE)):
            simulation.world.step()
            x, y, z = simulation.ball
            if x < -HALF_LENGTH:
                if abs(y) < GOAL_HALF_WIDTH and z < GOAL_HEIGHT:
                    yield shot
                break


def hero_handovers(team: Team, falls: int, disconnections: int, seed: int) -> tuple[list[float], list[float]]:
    """Seconds from laying the Hero on its face, and from its leaving, until exactly one other player is Hero."""
    match, random = Match(team, {}, seed), Random(seed)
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
