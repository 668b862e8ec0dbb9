"""The decision maker of a field player who is not the Hero."""

from agents.decisions.decision import Activity, Move
from agents.decisions.moves import Place, look_around, take_place
from agents.decisions.receiving import beside_path, expect_pass
from agents.decisions.restarts import RESTARTS
from agents.decisions.scene import opponents_of
from agents.situation import FRESH_TRACK, Situation
from soccer.geometry import Point, Pose
from soccer.play_modes import Phase
from strategy.fair_play import legal_place
from strategy.offers import open_place

_IN_PLACE = 1.0  # m from its target, within which a player who has lost the ball looks for it
_ELBOW_RANGE = 3  # times `position.elbow_room`; from further away, a robot on the target may yet leave it


class FieldPlayer:
    def __init__(self) -> None:
        self._place = Place()

    def decide(self, situation: Situation) -> Move:
        """Wait for an announced pass, or else go to the role's target."""
        announced = situation.announced
        if announced is not None and announced.receiver == situation.number:
            place = _waiting_place(situation, announced.target)
            return expect_pass(take_place(situation, place, Activity.RECEIVE, hurry=True, alert=True), situation)
        activity = _activity(situation)
        target = situation.lineup.targets[situation.role]
        is_outlet = activity is Activity.POSITION and _could_get_a_pass(target, situation)
        if is_outlet:
            target = _offer(target, situation)
        target = self._place.follow(_unoccupied(target, situation), situation.settings.position.restlessness)
        if situation.beliefs.ball is None and situation.here.distance_to(target) < _IN_PLACE:
            return look_around(situation)
        move = take_place(situation, target, activity, hurry=activity is not Activity.POSITION)
        return expect_pass(move, situation) if is_outlet else move


def _activity(situation: Situation) -> Activity:
    if any(mark.role == situation.role for mark in situation.lineup.marks):
        return Activity.MARK
    return Activity.COVER if situation.role == situation.lineup.cover_role else Activity.POSITION


def _waiting_place(situation: Situation, target: Point) -> Point:
    """Return a place behind a pass's `target`, from which the ball can be played on without going round it."""
    field, game, settings = situation.field, situation.beliefs.game, situation.settings
    place = target.moved(field.their_goal.bearing_to(target), settings.passes.wait_behind)
    path = Pose(*target, situation.ball.bearing_to(target))
    place = beside_path(place, path, settings.passes.wait_beside, situation.here)
    room, margin = settings.position.hero_room, settings.position.rule_margin
    return legal_place(place, situation.ball, room, game.phase, game.ours, field, margin)


def _offer(place: Point, situation: Situation) -> Point:
    """Return a place near `place` with an open lane to the ball."""
    settings = situation.settings.passes
    x, y, ball_x, ball_y = map(float, (*place, *situation.ball))
    opened = open_place(x, y, ball_x, ball_y, opponents_of(situation), settings.offer_radius, settings.lane_width)
    return situation.field.nearest_inside(Point(*opened), situation.settings.position.rule_margin / 2)


def _could_get_a_pass(place: Point, situation: Situation) -> bool:
    """Return whether `place` is ahead of the ball, out of our own quarter of the field, and within a kick's range."""
    game, settings, abilities = situation.beliefs.game, situation.settings.passes, situation.abilities
    if game.phase is Phase.KICK_OFF or (game.phase in RESTARTS and not game.ours):
        return False
    ahead = place.x >= max(situation.ball.x, -situation.field.half_length / 2)
    longest_kick = abilities.longest_running_kick or abilities.longest_strike or abilities.longest_kick
    longest_pass = longest_kick + settings.offer_radius
    return ahead and settings.shortest < place.distance_to(situation.ball) < longest_pass


def _unoccupied(target: Point, situation: Situation) -> Point:
    """Return `target`, or a place short of it if another robot stands there."""
    here, beliefs = situation.here, situation.beliefs
    room = situation.settings.position.elbow_room
    distance = here.distance_to(target)
    if distance < _ELBOW_RANGE * room:
        for track in (*beliefs.teammates, *beliefs.opponents):
            if track.age < FRESH_TRACK and track.position.distance_to(target) < min(room, distance):
                return track.position.moved(track.position.bearing_to(here), room)
    return target
