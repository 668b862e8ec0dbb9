"""The decision maker of a field player who is not the Hero."""

from agents.decisions.decision import Activity, Move
from agents.decisions.moves import Place, look_around, take_place
from agents.decisions.restarts import RESTARTS
from agents.decisions.scene import opponents_of
from agents.situation import FRESH_TRACK, Situation
from soccer.geometry import Point
from soccer.play_modes import Phase
from strategy.fair_play import legal_place
from strategy.offers import open_place


class FieldPlayer:
    def __init__(self) -> None:
        self._place = Place()

    def decide(self, situation: Situation) -> Move:
        lineup, role, announced = situation.lineup, situation.role, situation.announced
        if announced is not None and announced.receiver == situation.number:
            return take_place(situation, _waiting_place(situation, announced.target), Activity.RECEIVE, True, True)
        marking = any(mark.role == role for mark in lineup.marks)
        activity = Activity.MARK if marking else Activity.COVER if role == lineup.cover_role else Activity.POSITION
        target = _offer(situation) if activity is Activity.POSITION else lineup.targets[role]
        target = self._place.follow(_unoccupied(target, situation), situation.settings.position.restlessness)
        if situation.beliefs.ball is None and situation.here.distance_to(target) < 1.0:
            return look_around(situation)
        return take_place(situation, target, activity, hurry=activity is not Activity.POSITION)


def _waiting_place(situation: Situation, target: Point) -> Point:
    """Behind the target as seen from their goal, so that the ball can be played on without going round it."""
    place = target.moved(situation.field.their_goal.bearing_to(target), situation.settings.passes.wait_behind)
    game, settings = situation.beliefs.game, situation.settings.position
    return legal_place(
        place, situation.ball, settings.hero_room, game.phase, game.ours, situation.field, settings.rule_margin
    )


def _offer(situation: Situation) -> Point:
    """The role's place; or one near it with an open lane, if the role is ahead of the ball and a kick can reach it."""
    place, ball, game = situation.lineup.targets[situation.role], situation.ball, situation.beliefs.game
    settings, able = situation.settings.passes, situation.abilities
    reach = (able.longest_strike or able.longest_kick) + settings.offer_radius
    theirs = game.phase is Phase.KICK_OFF or (game.phase in RESTARTS and not game.ours)
    if (
        theirs
        or place.x < max(ball.x, -situation.field.half_length / 2)
        or not settings.shortest < place.distance_to(ball) < reach
    ):
        return place
    x, y, ball_x, ball_y = map(float, (*place, *ball))
    opened = open_place(x, y, ball_x, ball_y, opponents_of(situation), settings.offer_radius, settings.lane_width)
    return situation.field.nearest_inside(Point(*opened), situation.settings.position.rule_margin / 2)


def _unoccupied(target: Point, situation: Situation) -> Point:
    """`target`; or, if another robot stands on it, a place beside that robot on our side of it."""
    here, beliefs, room = situation.here, situation.beliefs, situation.settings.position.elbow_room
    distance = here.distance_to(target)
    if distance < 3 * room:
        for track in (*beliefs.teammates, *beliefs.opponents):
            if track.age < FRESH_TRACK and track.position.distance_to(target) < min(room, distance):
                return track.position.moved(track.position.bearing_to(here), room)
    return target
