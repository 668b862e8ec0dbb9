"""Which decision maker has the player now: the Hero's, the goalkeeper's, a field player's or the shoot-out's."""

from agents.decisions.attacker import Attacker
from agents.decisions.decision import Activity, Move
from agents.decisions.field_player import FieldPlayer
from agents.decisions.goalkeeper import Goalkeeper, must_stay_home
from agents.decisions.moves import look_around
from agents.decisions.restarts import BEAMING
from agents.decisions.settings import Tactics
from agents.decisions.shoot_out import ShootOut
from agents.decisions.situation import LOST, Situation
from agents.intents import Beam, Stand
from agents.platform import Platform
from agents.tactic.runner import TacticRunner
from soccer.competition import CENTRE
from soccer.geometry import Pose
from soccer.play_modes import Phase, Side
from strategy.formations.formation import KEEPER_ROLE


class Jobs:
    def __init__(self, side: Side, platform: Platform, tactic: TacticRunner) -> None:
        self._attacker, self._field_player, self._goalkeeper = Attacker(tactic), FieldPlayer(), Goalkeeper(platform)
        self._shoot_out = ShootOut(side, self._attacker, self._goalkeeper)

    def decide(self, situation: Situation, tactics: Tactics, pounces: bool) -> Move:
        phase = situation.beliefs.game.phase
        if phase in BEAMING:
            return self._beam(situation, tactics)
        if phase is Phase.GAME_OVER:
            return Move(Activity.REST, Stand())
        if situation.beliefs.uncertainty > LOST:
            return look_around(situation)
        if tactics.section.penalty_shootout:
            return self._shoot_out.decide(situation, tactics.set_plays["penalty"])
        keeps = situation.role == KEEPER_ROLE
        if keeps and (save := self._goalkeeper.answer_shot(situation)):
            return save
        if (situation.is_hero or pounces) and not (keeps and must_stay_home(situation)):
            return self._attacker.decide(situation, tactics.set_play(phase).ours)
        self._attacker.forget()
        return self._goalkeeper.decide(situation) if keeps else self._field_player.decide(situation)

    def _beam(self, situation: Situation, tactics: Tactics) -> Move:
        """By number, so that no two are put in one place whatever has been heard."""
        place = situation.lineup.targets[situation.number - 1]
        if tactics.section.penalty_shootout:
            place = self._shoot_out.starting_place(situation, tactics.set_plays["penalty"]) or place
        return Move(Activity.BEAM, Beam(Pose(place.x, place.y, place.bearing_to(CENTRE))), target=place)
