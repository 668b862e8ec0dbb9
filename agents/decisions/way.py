"""From an intent to its way: what is an obstacle for this player now, and how fast it will go."""

import math
from collections.abc import Iterator

from agents.behaviours.run_to import least_run
from agents.decisions.decision import Activity, Move
from agents.decisions.situation import FRESH_TRACK, OLD_TRACK, Situation
from agents.intents import AT_THE_BALL, GoTo
from agents.meeting import meeting_point
from soccer.geometry import Point
from soccer.play_modes import Phase
from strategy.navigation.navigator import Mover, Navigator, Obstacle

_STILL = Point(0.0, 0.0)
_SIGHT = 1.2  # metres beyond the way, from which a robot may yet come into it
_LYING = 1.4  # times the room of a standing robot
_FEET = 1.4  # times the robot's radius, within which it touches the ball
_ROLLING = 0.6  # of its present velocity, for the moment that navigation looks ahead


def find_way(move: Move, situation: Situation, navigator: Navigator) -> Move:
    """`move` with its target, path and course. A goalkeeper that steps into a shot goes round nothing."""
    intent, beliefs, able = move.intent, situation.beliefs, situation.abilities
    if isinstance(intent, GoTo):
        target, ball = intent.target, None
    elif isinstance(intent, AT_THE_BALL) and beliefs.ball is not None:
        ball = beliefs.pose.to_field(meeting_point(beliefs.ball, beliefs.pose))
        target = ball.moved(intent.target.bearing_to(ball), able.radius)
    else:
        return move
    distance = situation.here.distance_to(target)
    if situation.fallen or move.activity is Activity.SAVE or (ball is None and distance < able.radius):
        return move._replace(target=target)
    runs = beliefs.velocity.length > 1.3 * able.walk_speed or distance >= least_run(
        intent, able, situation.settings.position
    )
    mover = Mover(
        situation.here, beliefs.velocity, max(able.run_speed * runs, able.walk_speed), able.turn_rate, able.radius
    )
    settings = situation.settings.navigation
    sight = min(max(distance, settings.foresight * beliefs.velocity.length), settings.horizon) + _SIGHT
    obstacles = [
        *_robots(situation, sight, ball is not None),
        *_goal(situation, sight),
        *(() if ball else _ball(situation)),
    ]
    path, course, crowded = navigator.plan(mover, target, obstacles, ball)
    return move._replace(target=target, path=path, course=course, crowded=crowded)


def _robots(situation: Situation, sight: float, to_the_ball: bool) -> Iterator[Obstacle]:
    beliefs, settings, width = situation.beliefs, situation.settings.navigation, 2 * situation.abilities.radius
    oldest, judged = FRESH_TRACK if to_the_ball else OLD_TRACK, bool(situation.competition.rules.charging)
    for opponent, tracks in ((False, beliefs.teammates), (True, beliefs.opponents)):
        for number, position, velocity, fallen, age in tracks:
            if age < oldest and math.dist(situation.here, position) < sight:
                from_mate = settings.hero_room if number == situation.hero else settings.mate_room
                room = settings.duel_room if to_the_ball else settings.opponent_room if opponent else from_mate
                fouled = opponent and judged and not fallen
                contact = width + settings.stride + settings.berth * (fouled and not to_the_ball)
                moving = velocity if not fallen and age < settings.foresight else _STILL
                yield Obstacle(*position, *moving, max(room, _LYING * width * fallen), contact, fouled)


def _goal(situation: Situation, sight: float) -> Iterator[Obstacle]:
    """The posts of the nearer goal; and for a player beyond the goal line also its net, as a chain of circles."""
    field, here, room = situation.field, situation.here, situation.settings.navigation.post_room
    front, back, side = field.half_length, field.half_length + field.goal_depth, field.goal_half_width
    if abs(here.x) < front - sight or abs(here.y) > side + sight:
        return
    points = [(front, -side), (front, side)]
    if abs(here.x) > front - room:
        links = math.ceil(2 * side / room)
        points += [(back, side * (2 * link / links - 1)) for link in range(links + 1)]
        points += [((front + back) / 2, -side), ((front + back) / 2, side)]
    for x, y in points:
        yield Obstacle(math.copysign(x, here.x), y, *_STILL, room, situation.abilities.radius)


def _ball(situation: Situation) -> Iterator[Obstacle]:
    """A stray touch takes the ball from the Hero, and at a restart it is a foul even to come near."""
    ball, room = situation.beliefs.ball, situation.settings.navigation.ball_room
    contact, clearance = _FEET * situation.abilities.radius, situation.restrictions.clearance
    if situation.beliefs.game.phase is not Phase.PLAY_ON:
        keep_out = clearance - situation.settings.position.rule_margin
        yield Obstacle(*situation.ball, *_STILL, max(room, clearance), max(contact, keep_out))
    elif ball is not None and ball.relative.length < situation.settings.navigation.horizon:
        yield Obstacle(*ball.position, _ROLLING * ball.velocity.x, _ROLLING * ball.velocity.y, room, contact)
