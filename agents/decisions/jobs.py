"""Which decision maker has the player now: the Hero's, the goalkeeper's, a field player's or the shoot-out's."""

from agents.decisions.attacker import Attacker
from agents.decisions.decision import Activity, Move
from agents.decisions.field_player import FieldPlayer
from agents.decisions.goalkeeper import Goalkeeper, must_stay_home
from agents.decisions.keep_out import keep_out
from agents.decisions.moves import look_around
from agents.decisions.reason import Cause
from agents.decisions.restarts import BEAMING
from agents.decisions.settings import Tactics
from agents.decisions.shoot_out import ShootOut
from agents.intents import Beam, Stand
from agents.platform import Platform
from agents.situation import LOST, Situation
from agents.tactic.runner import TacticRunner
from soccer.competition import CENTRE, GOALKEEPER
from soccer.geometry import Pose
from soccer.play_modes import Phase, Side
from strategy.formations.formation import KEEPER_ROLE


class Jobs:
    def __init__(self, side: Side, platform: Platform, tactic: TacticRunner) -> None:
        self._attacker = Attacker(tactic)
        self._field_player = FieldPlayer()
        self._goalkeeper = Goalkeeper(platform)
        self._shoot_out = ShootOut(side, self._attacker, self._goalkeeper)

    def decide(self, situation: Situation, tactics: Tactics, starts_early: bool) -> tuple[Move, Cause]:
        """Return the move, and what settled whether the player goes for the ball.

        A player that `starts_early` goes for the ball although the count has not made it the Hero.
        """
        move, cause = self._ask_decision_maker(situation, tactics, starts_early)
        return keep_out(move, situation), cause

    def _ask_decision_maker(self, situation: Situation, tactics: Tactics, starts_early: bool) -> tuple[Move, Cause]:
        phase = situation.beliefs.game.phase
        if phase in BEAMING:
            return self._beam(situation, tactics), Cause.PLAY_STOPPED
        if phase is Phase.GAME_OVER:
            return Move(Activity.REST, Stand()), Cause.PLAY_STOPPED
        if situation.beliefs.uncertainty > LOST:
            return look_around(situation), Cause.LOST
        if tactics.section.penalty_shootout:
            return self._in_shoot_out(situation, tactics)
        is_goalkeeper = situation.role == KEEPER_ROLE
        if is_goalkeeper and (save := self._goalkeeper.answer_shot(situation)):
            return save, Cause.SAVING
        cause = Cause.NOT_HERO
        if situation.is_hero:
            cause = Cause.HERO
        elif starts_early:
            cause = Cause.EARLY_START
        if cause.goes_for_ball and is_goalkeeper and must_stay_home(situation):
            cause = Cause.STAYS_IN_GOAL
        if cause.goes_for_ball:
            return self._attacker.decide(situation, tactics.set_play(phase).ours), cause
        self._attacker.forget()
        decision_maker = self._goalkeeper if is_goalkeeper else self._field_player
        return decision_maker.decide(situation), cause

    def _in_shoot_out(self, situation: Situation, tactics: Tactics) -> tuple[Move, Cause]:
        move = self._shoot_out.decide(situation, tactics.set_plays["penalty"])
        if situation.number == GOALKEEPER:
            return move, Cause.SAVING if move.activity is Activity.SAVE else Cause.STAYS_IN_GOAL
        return move, Cause.THEIR_TURN if isinstance(move.intent, Stand) else Cause.HERO

    def _beam(self, situation: Situation, tactics: Tactics) -> Move:
        """Take the place of the shirt number and not of the role, so that no two players are put in one place."""
        place = situation.lineup.targets[situation.number - 1]
        if tactics.section.penalty_shootout:
            place = self._shoot_out.starting_place(situation, tactics.set_plays["penalty"]) or place
        return Move(Activity.BEAM, Beam(Pose(place.x, place.y, place.bearing_to(CENTRE))), target=place)
