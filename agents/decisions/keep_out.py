"""Where a player must not be. Every referee punishes one player too many in our goal area.

MuJoCo's referee also removes a player who is misplaced at a restart, and gives no time to walk away. So there a player
leaves the place of a restart that is about to be called, too.
"""

import math

from agents.beliefs import Ball, Track
from agents.decisions.decision import Activity, Move
from agents.decisions.moves import take_place
from agents.decisions.restarts import RESTARTS
from agents.intents import AT_THE_BALL, GoTo
from agents.situation import FRESH_TRACK, Situation
from soccer.competition import GOALKEEPER, Field
from soccer.geometry import Point
from soccer.play_modes import Phase
from strategy.navigation.zones import Circle, Zone, goal_area, is_clear_of, nearest_clear_place, their_half, way_out

_LEAST_MARGIN = 0.1  # m
_KEEPER_MARGIN_SHARE = 2 / 3  # a goalkeeper moves slowly, and needs every centimetre in front of its goal
_FOOT_REACH = 0.5  # m from the torso to the centre of a ball that a step may touch

_AREA_IN_SIGHT = 3.0  # m from our goal area, within which a NAO looks whether it is full
_TRACK_ERROR = 0.25  # m; a team-mate who seems this near to our goal area may be inside it
_STOPPING_SECONDS = 0.5  # for which a team-mate keeps its velocity, even if it means to stop
_KEPT_PLACES = 2  # in our goal area: one for the goalkeeper, and one for the Hero
_KEEPER_RETURN = 3.0  # m; a place in our goal area is kept for a goalkeeper who is this near to it

_ROLLING_SPEED = 0.3  # m/s
_ROLL_DOUBT = 2.0  # m; only the player who chases a ball counts on it to stop so near to the line
_CURVE = 0.5  # m by which a ball may cross the line beside the place that a straight roll gives
_TOUCH_SECONDS = 1.2  # from reaching a rolling ball to having stopped it


def zone_margin(situation: Situation) -> float:
    """Return the metres that this player keeps from a zone when it stands. It may pass at half of that."""
    margin = max(situation.settings.position.rule_margin, _LEAST_MARGIN)
    return _KEEPER_MARGIN_SHARE * margin if situation.number == GOALKEEPER else margin


def forbidden_zones(situation: Situation, move: Move) -> list[Zone]:
    """Return the zones that this player must keep out of during `move`."""
    near_our_area = situation.field.in_our_area(situation.here, _AREA_IN_SIGHT)
    if not situation.competition.rules.removes_misplaced:
        is_barred = near_our_area and situation.number != GOALKEEPER and not _may_enter_our_area(situation)
        return [goal_area(situation.field, ours=True)] if is_barred else []
    zones = _zones_of_restart(situation)
    if not _may_enter_our_area(situation):
        zones.append(goal_area(situation.field, ours=True))
    ball = situation.beliefs.ball
    if ball is not None and situation.beliefs.game.phase is Phase.PLAY_ON:
        if situation.restrictions.barred:
            zones.append(Circle(ball.position, _FOOT_REACH))
        if move.activity is Activity.POSITION:  # a shot that goes wide leaves no time to get out of their goal area
            zones.append(goal_area(situation.field, ours=False))
        zones += _zones_of_coming_restart(situation, ball, chasing=isinstance(move.intent, AT_THE_BALL))
    return zones


def keep_out(move: Move, situation: Situation) -> Move:
    """Return `move`, or a move to the nearest allowed place if the player or its target is in a forbidden zone."""
    intent = move.intent
    if not isinstance(intent, (GoTo, *AT_THE_BALL)) or move.activity is Activity.SAVE:
        return move
    zones = forbidden_zones(situation, move)
    if not zones:
        return move
    here, field, margin = situation.here, situation.field, zone_margin(situation)
    if isinstance(intent, GoTo):
        target = nearest_clear_place(intent.target, zones, margin, field)
    elif is_clear_of(here, zones, margin / 2) and is_clear_of(situation.ball, zones, margin / 2):
        return move
    else:
        target = nearest_clear_place(situation.ball, zones, margin, field)
    must_leave = not is_clear_of(here, zones, margin / 3)
    if must_leave:
        target = way_out(here, zones, margin)
    if not isinstance(intent, GoTo):
        return take_place(situation, target, Activity.WAIT, hurry=True, alert=True)
    if target == intent.target:
        return move
    return take_place(situation, target, move.activity, hurry=intent.hurry or must_leave, alert=move.alert)


def _zones_of_restart(situation: Situation) -> list[Zone]:
    game, field, rules = situation.beliefs.game, situation.field, situation.competition.rules
    if game.phase not in RESTARTS:
        return []
    zones: list[Zone] = []
    if game.phase is Phase.KICK_OFF and not (game.ours and situation.is_hero):
        zones.append(their_half(field))
    if game.phase is Phase.GOAL_KICK and not game.ours:
        zones.append(goal_area(field, ours=False))
    if situation.restrictions.clearance:
        zones.append(Circle(situation.ball, rules.restart_distance))
    return zones


def _may_enter_our_area(situation: Situation) -> bool:
    """A player goes in only while there is room, since the referee removes the last to enter."""
    has_own_place = situation.number == GOALKEEPER or situation.is_hero
    places = situation.competition.rules.max_defenders
    if places <= _KEPT_PLACES and not has_own_place:
        return False
    area = goal_area(situation.field, ours=True)
    if area.gap(situation.here) < 0:
        return True

    def takes_a_place(mate: Track) -> bool:
        if mate.number == GOALKEEPER:
            return area.gap(mate.position) < _KEEPER_RETURN
        (x, y), (speed_x, speed_y) = mate.position, mate.velocity
        soon = Point(x + _STOPPING_SECONDS * speed_x, y + _STOPPING_SECONDS * speed_y)
        return min(area.gap(mate.position), area.gap(soon)) < _TRACK_ERROR

    inside = sum(takes_a_place(mate) for mate in situation.beliefs.teammates if mate.age < FRESH_TRACK)
    kept_for_hero = 0 if has_own_place else 1
    return inside + kept_for_hero < places


def _zones_of_coming_restart(situation: Situation, ball: Ball, chasing: bool) -> list[Zone]:
    """Return the zone of the restart that the opponents may get for a ball that is rolling out.

    Nobody can be sure who touched it last. If the restart is ours after all, keeping away has cost two seconds.
    """
    field, rules = situation.field, situation.competition.rules
    if ball.velocity.length < _ROLLING_SPEED:
        return []
    roll = ball.position.distance_to(ball.resting_place)
    direction = ball.position.bearing_to(ball.resting_place)
    to_line, over_goal_line = _distance_to_line(ball.position, direction, field)
    if roll + (0.0 if chasing else _ROLL_DOUBT) <= to_line:
        return []
    crossing = ball.position.moved(direction, to_line)
    seconds = 2 * roll / ball.velocity.length * (1 - math.sqrt(1 - to_line / max(roll, to_line)))  # under friction
    if chasing and situation.here.distance_to(crossing) / situation.abilities.travel_speed + _TOUCH_SECONDS < seconds:
        return []
    if not over_goal_line:
        return [Circle(crossing, rules.restart_distance + _CURVE)]
    if crossing.x > 0:  # even a shot that seems to be on target may go wide
        return [goal_area(field, ours=False)]
    if abs(crossing.y) < field.goal_half_width + _CURVE:  # their shot, which may come back off a post or the goalkeeper
        return []
    corner = Point(-rules.corner_spot.x, math.copysign(rules.corner_spot.y, crossing.y))
    return [Circle(corner, rules.restart_distance)]


def _distance_to_line(start: Point, direction: float, field: Field) -> tuple[float, bool]:
    """Return the metres from `start` to the edge of the field in `direction`, and whether that edge is a goal line."""
    along_x, along_y = math.cos(direction), math.sin(direction)
    to_goal_line = (field.half_length - start.x * math.copysign(1.0, along_x)) / max(abs(along_x), 1e-9)
    to_touch_line = (field.half_width - start.y * math.copysign(1.0, along_y)) / max(abs(along_y), 1e-9)
    return max(min(to_goal_line, to_touch_line), 0.0), to_goal_line < to_touch_line
