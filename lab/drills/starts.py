"""How a trial begins. It follows from the drill, the seed and the trial's number, and from nothing else."""

import math
from random import Random
from typing import NamedTuple

from lab.drills.drill_file import BALL_ROOM, ROBOT_ROOM, RUN_OFF, DrillFile
from soccer.competition import CENTRE, Competition
from soccer.geometry import Point, Pose
from soccer.play_modes import Phase, PlayMode, Side

_DRAWS = 100  # of a start in which nobody stands on another, before the file's own places are taken


class Start(NamedTuple):
    seed: int  # of the sensors' noise and of the players
    ball: Point
    robots: dict[tuple[Side, int], Pose]


def draw_start(drill: DrillFile, competition: Competition, seed: int, trial: int) -> Start:
    """Each place moves by up to `jitter` along x and along y. A robot with no heading faces the ball."""
    random = Random(f"{seed} {trial}")
    for jitter in (*[drill.jitter] * _DRAWS, 0.0):
        if _has_room(start := _jittered(drill, competition, jitter, random)):
            break
    return start


def _jittered(drill: DrillFile, competition: Competition, jitter: float, random: Random) -> Start:
    def near(place: tuple[float, ...], margin: float) -> Point:
        x, y = (value + random.uniform(-jitter, jitter) for value in place[:2])
        return competition.field.nearest_inside(Point(x, y), margin)

    ball, robots = _referees_spot(near(drill.ball.at, 0.0), drill.mode, competition), {}
    for side, number, place in drill.robots():
        point = near(place, -RUN_OFF)
        robots[side, number] = Pose(*point, math.radians(place[2]) if place[2:] else point.bearing_to(ball))
    return Start(random.getrandbits(24), ball, robots)


def _referees_spot(ball: Point, mode: PlayMode, competition: Competition) -> Point:
    """Most restarts are taken from a place that the rules fix, and players count on that."""
    field, rules, attacked_end = competition.field, competition.rules, mode.side.sign if mode.side else 0.0
    spots = {
        Phase.KICK_OFF: CENTRE,
        Phase.KICK_IN: Point(ball.x, math.copysign(field.half_width - field.ball_radius, ball.y)),
        Phase.CORNER_KICK: Point(attacked_end * rules.corner_spot.x, math.copysign(rules.corner_spot.y, ball.y)),
        Phase.GOAL_KICK: Point(-attacked_end * rules.goal_kick_spot.x, rules.goal_kick_spot.y),
    }
    return spots.get(mode.phase, ball)


def _has_room(start: Start) -> bool:
    places = [pose.position for pose in start.robots.values()]
    return all(
        place.distance_to(start.ball) >= BALL_ROOM and all(place.distance_to(o) >= ROBOT_ROOM for o in places[:index])
        for index, place in enumerate(places)
    )
