"""How a trial begins. It follows from the drill, the seed and the trial's number, and from nothing else."""

import math
from collections.abc import Iterable
from random import Random
from typing import NamedTuple, TypeAlias

from arena.referee.areas import outside_penalty_areas
from lab.drills.drill_file import DrillFile
from lab.matches.match import MUJOCO_PLACE_NOISE
from soccer.competition import CENTRE, Competition
from soccer.competitions import MUJOCO, SIMSPARK
from soccer.geometry import Point, Pose
from soccer.play_modes import Phase, PlayMode, Side

ROBOT_ROOM = 0.3  # metres between two robots, at least
RUN_OFF = 1.0  # metres beyond the lines, where a robot may still stand
BALL_ROOM = {SIMSPARK.name: 0.15, MUJOCO.name: 0.3}  # metres from a robot's centre, within which the ball hits a foot

_MOST_DRAWS = 100  # of a start in which everybody has room; after that the places are taken without jitter
_STEP_DIRECTIONS = sorted((math.radians(degrees) for degrees in range(-150, 181, 30)), key=abs)  # from straight back

Places: TypeAlias = dict[tuple[Side, int], Point]  # by side and number


class Start(NamedTuple):
    seed: int  # of the sensors' noise and of the players
    ball: Point
    robots: dict[tuple[Side, int], Pose]


def draw_start(drill: DrillFile, competition: Competition, seed: int, trial: int) -> Start:
    """Draw a start. Each place moves by up to the jitter along x and y. A robot with no heading faces the ball."""
    random = Random(f"{seed} {trial}")
    places = places_clear_of_ball(drill, competition)
    jitter = max(drill.jitter, MUJOCO_PLACE_NOISE) if competition.name == MUJOCO.name else drill.jitter
    for _ in range(_MOST_DRAWS):
        start = _jittered(drill, places, competition, jitter, random)
        begins_in_zone = drill.zone is not None and drill.zone.holds(start.ball)
        if _has_room(start, BALL_ROOM[competition.name]) and not begins_in_zone:
            return start
    return _jittered(drill, places, competition, 0.0, random)


def places_clear_of_ball(drill: DrillFile, competition: Competition) -> Places:
    """Return the file's places, except that a robot whose foot would be inside the ball steps back from it.

    A moment that was saved at a kick has such a robot, since the kicker leans over the ball.
    """
    ball = referees_spot(Point(*drill.ball.at), drill.mode, competition)
    room = BALL_ROOM[competition.name]
    places = {(side, number): Point(*place[:2]) for side, number, place in drill.robots()}
    for side, number, place in drill.robots():
        if places[side, number].distance_to(ball) >= room:
            continue
        point = places.pop((side, number))
        back = math.radians(place[2]) + math.pi if place[2:] else ball.bearing_to(point)
        choices = [ball.moved(back + turn, reach * room) for reach in (1.01, 2, 4) for turn in _STEP_DIRECTIONS]
        places[side, number] = next((each for each in choices if _is_free(each, places.values())), choices[0])
    return places


def referees_spot(ball: Point, mode: PlayMode, competition: Competition) -> Point:
    """Return where the ball lies in this mode. Most restarts are taken from a place that the rules fix."""
    field, rules = competition.field, competition.rules
    attacked_end = mode.side.sign if mode.side else 0.0
    match mode.phase:
        case Phase.KICK_OFF:
            return CENTRE
        case Phase.KICK_IN:
            return Point(ball.x, math.copysign(field.half_width - field.ball_radius, ball.y))
        case Phase.CORNER_KICK:
            return Point(attacked_end * rules.corner_spot.x, math.copysign(rules.corner_spot.y, ball.y))
        case Phase.GOAL_KICK:
            return Point(-attacked_end * rules.goal_kick_spot.x, rules.goal_kick_spot.y)
        case Phase.FREE_KICK | Phase.DIRECT_FREE_KICK if competition.name == SIMSPARK.name:
            return outside_penalty_areas(ball)
    return ball


def _jittered(drill: DrillFile, places: Places, competition: Competition, jitter: float, random: Random) -> Start:
    def near(place: Point, margin: float) -> Point:
        x, y = (value + random.uniform(-jitter, jitter) for value in place)
        return competition.field.nearest_inside(Point(x, y), margin)

    ball = referees_spot(near(Point(*drill.ball.at), 0.0), drill.mode, competition)
    robots = {}
    for side, number, place in drill.robots():
        point = near(places[side, number], -RUN_OFF)
        heading = math.radians(place[2]) if place[2:] else point.bearing_to(ball)
        robots[side, number] = Pose(*point, heading)
    return Start(random.getrandbits(24), ball, robots)


def _has_room(start: Start, ball_room: float) -> bool:
    places = [pose.position for pose in start.robots.values()]
    return all(
        place.distance_to(start.ball) >= ball_room and _is_free(place, places[:index])
        for index, place in enumerate(places)
    )


def _is_free(place: Point, robots: Iterable[Point]) -> bool:
    return all(place.distance_to(robot) >= ROBOT_ROOM for robot in robots)
