"""The decision maker of a penalty shoot-out. The goalkeeper stays in goal, and any other player is the taker."""

from agents.decisions.attacker import Attacker
from agents.decisions.decision import Move
from agents.decisions.goalkeeper import Goalkeeper
from agents.decisions.restarts import RESTARTS, Restrictions
from agents.decisions.situation import Situation
from soccer.competition import CENTRE, GOALKEEPER
from soccer.geometry import Point
from strategy.set_plays import Attack, SetPlay


class ShootOut:
    def __init__(self, attacker: Attacker, goalkeeper: Goalkeeper) -> None:
        self._attacker, self._goalkeeper = attacker, goalkeeper

    def starting_place(self, situation: Situation, play: SetPlay) -> Point | None:
        spots = (play.theirs if situation.number == GOALKEEPER else play.ours).spots
        return spots[0].locate(CENTRE, situation.field) if spots else None

    def decide(self, situation: Situation, play: SetPlay) -> Move:
        """The taker may touch the ball as often as it likes. The play's targets are for its first touch."""
        if situation.number == GOALKEEPER:
            return self._goalkeeper.answer_shot(situation) or self._goalkeeper.decide(situation)
        first_touch = situation.beliefs.game.phase in RESTARTS
        return self._attacker.decide(
            situation._replace(restrictions=Restrictions()), play.ours if first_touch else Attack()
        )
