"""From an intent to its way: what is an obstacle for this player now, and how fast it may go."""

import math
from collections.abc import Iterator, Sequence

from agents.behaviours.run_to import pace_of, will_run
from agents.beliefs import Track
from agents.decisions.decision import Activity, Move
from agents.decisions.keep_out import forbidden_zones, zone_margin
from agents.intents import AT_THE_BALL, GoTo
from agents.meeting import meeting_point
from agents.situation import FRESH_TRACK, OLD_TRACK, Situation
from basics.tuples import make
from soccer.geometry import Point
from soccer.play_modes import Phase
from strategy.navigation.navigator import Course, Mover, Navigator, Obstacle, Route
from strategy.navigation.zones import Zone, free_distance, way_round

_STILL = Point(0.0, 0.0)
_SIGHT_MARGIN = 1.2  # m beyond the way, from where a robot may yet come into it
_LYING_ROOM = 1.4  # a fallen robot needs this many times the room of a standing one
_FOOT_REACH = 1.4  # robot radii, within which a robot touches the ball
_ROLLING_SHARE = 0.6  # of its present velocity, that the ball keeps on average while navigation looks ahead

_BRAKING_DELAY = 0.25  # s from coming too near a forbidden zone to the first slower step
_BRAKING_SHARE = 0.5  # of `navigation.braking`, which leaves the rest in reserve


def find_way(move: Move, situation: Situation, navigator: Navigator) -> Move:
    """Return `move` with its target, path and course. A goalkeeper that steps into a shot goes round nothing."""
    intent, beliefs, abilities = move.intent, situation.beliefs, situation.abilities
    if isinstance(intent, GoTo):
        ball, target, roll = None, intent.target, _STILL
    elif isinstance(intent, AT_THE_BALL) and beliefs.ball is not None:
        ball = beliefs.pose.to_field(meeting_point(beliefs.ball, beliefs.pose))
        target = ball.moved(intent.target.bearing_to(ball), abilities.radius)
        roll = Point(ball.x - beliefs.ball.position.x, ball.y - beliefs.ball.position.y)
    else:
        return move
    distance = situation.here.distance_to(target)
    arrived = ball is None and distance < abilities.radius
    if situation.fallen or move.activity is Activity.SAVE or arrived:
        return move._replace(target=target)

    runs = will_run(intent, distance, beliefs.velocity.length, abilities, situation.settings.position)
    top_speed = max(abilities.run_speed, abilities.walk_speed) if runs else abilities.walk_speed
    top_speed = min(top_speed, pace_of(intent, situation.settings.position))
    if ball is not None:
        top_speed = min(top_speed, _speed_towards_ball(distance, situation))
    mover = Mover(situation.here, beliefs.velocity, top_speed, abilities.turn_rate, abilities.radius)
    obstacles = _obstacles(situation, distance, to_the_ball=ball is not None)
    zones = forbidden_zones(situation, move)
    if move.activity is Activity.TACTIC:  # a user's tactic may send a player anywhere
        zones = [zone for zone in zones if zone.gap(target) > 0]
    if corners := way_round(situation.here, target, zones, zone_margin(situation), situation.field) if zones else ():
        leg = navigator.plan(mover, corners[0], obstacles)
        course = leg.course or Course(situation.here.bearing_to(corners[0]), top_speed)
        route = Route(leg.path or corners, course, crowded=True)
    else:
        route = navigator.plan(mover, target, obstacles, ball, roll)
    if zones:
        route = _slowed_before(zones, route, mover, target, situation)
    return move._replace(target=target, path=route.path, course=route.course, crowded=route.crowded)


def _speed_towards_ball(distance: float, situation: Situation) -> float:
    """Return the speed from which the robot can slow down for a ball `distance` metres away: v^2 = u^2 + 2 a d."""
    settings = situation.settings.navigation
    braking_way = max(distance - situation.abilities.radius, 0.0)
    return math.sqrt(settings.speed_at_ball**2 + 2 * settings.braking * braking_way)


def _slowed_before(zones: Sequence[Zone], route: Route, mover: Mover, target: Point, situation: Situation) -> Route:
    """Return `route` at a speed from which the robot can stop short of the `zones`.

    That is the v for which v * delay + v^2 / (2 * braking) is the free distance. The robot cannot turn at once, so both
    the direction of its course and that of its velocity count.
    """
    course = route.course or Course(mover.position.bearing_to(target), mover.top_speed)
    directions = [course.direction]
    if mover.velocity.length > situation.abilities.walk_speed:
        directions.append(_STILL.bearing_to(mover.velocity))
    free = min(free_distance(mover.position, each, zones, zone_margin(situation) / 3) for each in directions)
    braking = _BRAKING_SHARE * situation.settings.navigation.braking
    safe_speed = braking * (math.sqrt(_BRAKING_DELAY**2 + 2 * free / braking) - _BRAKING_DELAY)
    if safe_speed >= course.speed:
        return route
    return Route(route.path, Course(course.direction, safe_speed), crowded=True)


def _obstacles(situation: Situation, distance: float, to_the_ball: bool) -> list[Obstacle]:
    """Return all that is near enough to matter on a way of `distance` metres."""
    settings = situation.settings.navigation
    momentum = settings.foresight * situation.beliefs.velocity.length
    sight = min(max(distance, momentum), settings.horizon) + _SIGHT_MARGIN
    obstacles = [*_robots(situation, sight, to_the_ball), *_goal_frame(situation, sight)]
    return obstacles if to_the_ball else [*obstacles, *_ball(situation)]


def _robots(situation: Situation, sight: float, to_the_ball: bool) -> Iterator[Obstacle]:
    oldest = FRESH_TRACK if to_the_ball else OLD_TRACK
    here = situation.here
    for is_opponent, tracks in ((False, situation.beliefs.teammates), (True, situation.beliefs.opponents)):
        for track in tracks:
            if track.age < oldest and math.dist(here, track.position) < sight:
                yield _robot(track, is_opponent, to_the_ball, situation)


def _robot(track: Track, is_opponent: bool, to_the_ball: bool, situation: Situation) -> Obstacle:
    settings = situation.settings.navigation
    width = 2 * situation.abilities.radius
    if to_the_ball:
        room = settings.duel_room
    elif is_opponent:
        room = settings.opponent_room
    else:
        room = settings.hero_room if track.number == situation.hero else settings.mate_room
    if track.fallen:
        room = max(room, _LYING_ROOM * width)
    is_rival = is_opponent and not track.fallen
    contact = width + settings.stride
    if is_rival and not to_the_ball:
        contact += settings.berth
    velocity = track.velocity if not track.fallen and track.age < settings.foresight else _STILL
    return make(Obstacle, (*track.position, *velocity, room, contact, is_rival))


def _goal_frame(situation: Situation, sight: float) -> Iterator[Obstacle]:
    """Yield the posts of the nearer goal. For a player beyond the goal line, add the net as a chain of circles."""
    field, here = situation.field, situation.here
    room = situation.settings.navigation.post_room
    front, back, side = field.half_length, field.half_length + field.goal_depth, field.goal_half_width
    if abs(here.x) < front - sight or abs(here.y) > side + sight:
        return
    points = [(front, -side), (front, side)]
    if abs(here.x) > front - room:
        links = math.ceil(2 * side / room)
        points += [(back, side * (2 * link / links - 1)) for link in range(links + 1)]
        points += [((front + back) / 2, -side), ((front + back) / 2, side)]
    for x, y in points:
        yield Obstacle(math.copysign(x, here.x), y, *_STILL, radius=room, contact=situation.abilities.radius)


def _ball(situation: Situation) -> Iterator[Obstacle]:
    """A stray touch takes the ball from the Hero, and at the opponents' restart it is a foul even to come near."""
    ball, settings = situation.beliefs.ball, situation.settings.navigation
    contact = _FOOT_REACH * situation.abilities.radius
    if situation.beliefs.game.phase is not Phase.PLAY_ON:
        is_a_zone = situation.competition.rules.removes_misplaced  # and so is gone round already
        clearance = 0.0 if is_a_zone else situation.restrictions.clearance
        limit = clearance - situation.settings.position.rule_margin
        yield Obstacle(*situation.ball, *_STILL, radius=max(settings.ball_room, clearance), contact=max(contact, limit))
    elif ball is not None and ball.relative.length < settings.horizon:
        velocity = _ROLLING_SHARE * ball.velocity.x, _ROLLING_SHARE * ball.velocity.y
        yield Obstacle(*ball.position, *velocity, radius=settings.ball_room, contact=contact)
