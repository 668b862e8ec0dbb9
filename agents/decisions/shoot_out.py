"""The decision maker of a penalty shoot-out. The goalkeeper stays in goal, and any other player is the taker.

There are three kinds of shoot-out:

- On rcssserver3d 0.7.3 the left team has one attempt, from the centre spot.
- On later versions the teams take turns, each at its kick-off, with the ball nearer to the goal. A player tells these
  two apart by where the ball lies at a kick-off.
- The MuJoCo server has no rules for a shoot-out, so those of a match hold.
"""

import math

from agents.decisions.attacker import Attacker
from agents.decisions.decision import Activity, Move
from agents.decisions.goalkeeper import Goalkeeper
from agents.decisions.moves import take_place
from agents.decisions.restarts import RESTARTS
from agents.intents import KickBall, Stand
from agents.situation import OLD_TRACK, Restrictions, Situation
from soccer.competition import CENTRE, GOALKEEPER
from soccer.geometry import Point
from soccer.play_modes import Phase, Side
from strategy.fair_play import legal_place
from strategy.set_plays import Attack, SetPlay

_INSIDE_AREA = 0.5  # m inside the lines of our area, for a taker that waits there
_WAITING_DISTANCE = 1.2  # m behind the ball
_AIM = 0.35  # the share of half the goal's width; the kick scatters too much to aim nearer to a post
_TOLERANCE = 0.02  # rad
_FULL_POWER = 100.0  # m, which is more than any kick can do
_KEEPER_OFF_CENTRE = 0.15  # m


class ShootOut:
    def __init__(self, side: Side, attacker: Attacker, goalkeeper: Goalkeeper) -> None:
        self._side = side
        self._attacker = attacker
        self._goalkeeper = goalkeeper
        self._in_turns = False  # whether the teams are known to take turns
        self._our_turn = side is Side.LEFT
        self._corner = 0.0  # the sign of the y that this shot is aimed at; 0 until it is chosen

    def starting_place(self, situation: Situation, play: SetPlay) -> Point | None:
        """Return where the player is beamed before an attempt, or None if the set play names no place."""
        self._corner = 0.0
        field, is_taker = situation.field, situation.number != GOALKEEPER
        under_match_rules = situation.competition.rules.removes_misplaced
        if is_taker and self._side is Side.RIGHT and not self._in_turns and not under_match_rules:
            # On 0.7.3 the right team concedes a goal for any robot that is outside its own area.
            return Point(_INSIDE_AREA - field.half_length, field.area_half_width - _INSIDE_AREA)
        spots = play.ours.spots if is_taker else play.theirs.spots
        if not spots:
            return None
        place = spots[0].locate(CENTRE, field)
        if under_match_rules:  # the kick-off may be the opponents'
            margin = situation.settings.position.rule_margin
            return legal_place(place, CENTRE, field.circle_radius + margin, Phase.KICK_OFF, False, field, margin)
        return place

    def decide(self, situation: Situation, play: SetPlay) -> Move:
        game, ball = situation.beliefs.game, situation.beliefs.ball
        if game.phase is Phase.KICK_OFF:
            self._our_turn = game.ours
            if ball is not None and abs(ball.position.x) > 2 * situation.field.circle_radius:
                self._in_turns = True
                situation = situation._replace(ball=ball.position)
        if situation.number == GOALKEEPER:
            return self._goalkeeper.answer_shot(situation) or self._goalkeeper.decide(situation)
        if not self._our_turn:
            return Move(Activity.WAIT, Stand())
        if situation.competition.rules.removes_misplaced:
            return self._under_match_rules(situation)
        first_touch = game.phase in RESTARTS
        if first_touch and situation.ball.x > 0 and self._in_turns:
            return self._shoot(situation)
        unrestricted = situation._replace(restrictions=Restrictions())
        return self._attacker.decide(unrestricted, play.ours if first_touch else Attack())

    def _under_match_rules(self, situation: Situation) -> Move:
        """A taker whose goalkeeper is on the field may touch the ball only once, and cannot score with that touch.

        So it lets the restart run out of time, after which it may touch the ball as often as it likes.
        """
        restrictions = situation.restrictions
        if restrictions.barred or (restrictions.single_touch and situation.beliefs.game.ours):
            return take_place(situation, situation.field.goal_side_of(situation.ball, _WAITING_DISTANCE), Activity.WAIT)
        return self._attacker.decide(situation, Attack())

    def _shoot(self, situation: Situation) -> Move:
        """Later versions may allow only one touch, so the first is a shot: as hard as it goes, beside the middle."""
        ball, field = situation.ball, situation.field
        self._corner = self._corner or _open_corner(situation)
        aim = Point(field.half_length, self._corner * _AIM * field.goal_half_width)
        return Move(Activity.PLAY_BALL, KickBall(ball.moved(ball.bearing_to(aim), _FULL_POWER), _TOLERANCE), alert=True)


def _open_corner(situation: Situation) -> float:
    """Return the sign of the y to aim at: away from a goalkeeper who stands to one side, or else by the clock."""
    for track in situation.beliefs.opponents:
        if track.number == GOALKEEPER and track.age < OLD_TRACK and abs(track.position.y) > _KEEPER_OFF_CENTRE:
            return -math.copysign(1.0, track.position.y)
    return 1.0 if situation.time % 0.2 < 0.1 else -1.0
