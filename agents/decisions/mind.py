"""One player's decisions: it listens, votes, and hands over to the decision maker of its job.

Three rates keep this cheap. Votes are tallied after every second message. The lineup and the player's own vote are
worked out once a round, in its turn to speak. The decision makers run a few times a second, and when the job changes.
"""

import math
from collections.abc import Sequence

from agents.beliefs import Beliefs, Hearsay
from agents.decisions import voter
from agents.decisions.attacker import Attacker
from agents.decisions.decision import Activity, Decision, Lineup, Move, Vote
from agents.decisions.field_player import FieldPlayer
from agents.decisions.goalkeeper import Goalkeeper
from agents.decisions.lineup import BEAMING, plan_lineup
from agents.decisions.restarts import Restarts, next_ball_position
from agents.decisions.settings import Tactics
from agents.decisions.situation import Situation, look_around
from agents.intents import Beam, Stand
from agents.motion.status import Posture
from agents.platform import Senses
from comms.percept import AnyPercept
from comms.say.characters import ALPHABETS
from comms.say.message import Message
from comms.say.radio import Fate, Radio, Reception
from soccer.abilities import Abilities
from soccer.field import GOALKEEPER
from soccer.geometry import Point, Pose
from soccer.play_modes import Phase, PlayMode
from strategy.formations.formation import KEEPER_ROLE
from strategy.hero import Player
from strategy.navigation.navigator import Navigator
from strategy.pitch import CENTRE
from strategy.roles import BY_NUMBER
from strategy.voting import NO_CONSENSUS, BallotBox, Consensus

HERO_INTERVAL = 0.11  # seconds between two runs of a decision maker
INTERVAL = 0.23
SAFE_LINE = -3.0  # a ball that will stop beyond this leaves the goalkeeper time

_LEISURELY = (Activity.POSITION, Activity.MARK)
_REST = Move(Activity.REST, Stand())


class Mind:
    def __init__(self, number: int, team_name: str, tactics: Tactics, abilities: Abilities, seed: int) -> None:
        self._number = number
        self._tactics = tactics
        self.radio = Radio(number, team_name, ALPHABETS[tactics.section.alphabet])
        self._navigator = Navigator(tactics.section.navigation, seed)
        self._attacker = Attacker(abilities, self._navigator)
        self._field_player = FieldPlayer(self._navigator)
        self._goalkeeper = Goalkeeper(self._navigator)
        self._restarts = Restarts(number)
        self._box = BallotBox()
        self.heard: list[Reception] = []  # in the last percept
        self._ball = CENTRE
        self._tally = self._consensus = NO_CONSENSUS
        self._at_leisure = False
        self._mode: PlayMode | None = None
        self._lineup: Lineup | None = None
        self._vote = Vote((), 0.0, BY_NUMBER)
        self._move = _REST
        self._job = (False, -1)  # whether it is the Hero, and its role
        self._move_until = -math.inf

    def reconfigure(self, tactics: Tactics, abilities: Abilities | None = None) -> None:
        self._tactics, self._lineup, self._at_leisure = tactics, None, False
        self._attacker.abilities = abilities or self._attacker.abilities
        self._navigator.method = tactics.section.navigation
        self.radio.tune(ALPHABETS[tactics.section.alphabet])

    def hear(self, percept: AnyPercept) -> Sequence[Hearsay]:
        """Call for every percept, before the world model."""
        self.heard, hearsay = self.radio.listen(percept), []
        for _, fate, said in self.heard if self._tactics.section.communication else ():
            if said is not None:
                self._box.add(percept.time, said)
                if fate is Fate.ACCEPTED and said.position is not None:
                    hearsay.append(
                        Hearsay(said.sender, said.position, said.fallen, said.ball if said.sees_ball else None)
                    )
        if self.radio.on_the_beat:
            before, self._tally = self._tally, self._box.tally(percept.time, self._restarts.barred)
            self._at_leisure &= before[:2] == self._tally[:2]
        if self.radio.my_turn or percept.time >= self._move_until or percept.game.mode is not self._mode:
            self._at_leisure, self._mode = False, percept.game.mode
        return hearsay

    @property
    def at_leisure(self) -> bool:
        """The player is only taking up its place, and nothing that it has heard since calls for a new decision."""
        return self._at_leisure

    def decide(self, beliefs: Beliefs, body: Senses) -> Decision:
        fallen = body.posture is not Posture.UPRIGHT
        new_mode = self._restarts.follow_mode(beliefs, self._ball, self._consensus.hero)
        my_turn, lineup, say = self.radio.my_turn, self._lineup, None
        if new_mode:
            self._tally = self._box.tally(beliefs.time, self._restarts.barred)
        self._consensus = self._agree(self._tally)
        if my_turn or new_mode or lineup is None:
            lineup = self._lineup = self._deliberate(beliefs, fallen)
            self._consensus, self._move_until = self._agree(self._tally), -math.inf
            if my_turn and self._tactics.section.communication:
                say = self.radio.write(self._message(beliefs, fallen))
        job = is_hero, role = self._consensus.hero == self._number, self._consensus.roles[self._number - 1]
        if job != self._job or beliefs.time >= self._move_until:
            self._job, self._move = job, self._choose_move(beliefs, lineup, is_hero, role)
            self._move_until = beliefs.time + (HERO_INTERVAL if is_hero else INTERVAL)
        move = (self._goalkeeper.react(beliefs) if role == KEEPER_ROLE and not fallen else None) or self._move
        self._at_leisure = move.activity in _LEISURELY or (move.activity is Activity.GUARD and self._ball.x > SAFE_LINE)
        return Decision(move, say, is_hero, role, lineup, self._vote, self._consensus)

    def _agree(self, tally: Consensus) -> Consensus:
        """The tally; or the player's own vote, where it has heard nobody else."""
        if self._tactics.section.penalty_shootout:
            return tally._replace(hero=0 if self._number == GOALKEEPER else self._number, roles=BY_NUMBER)
        if tally.hero or len(tally.ballots) > 1 or not self._vote.candidates:
            return tally
        return tally._replace(hero=self._vote.candidates[0].number, roles=self._vote.roles)

    def _deliberate(self, beliefs: Beliefs, fallen: bool) -> Lineup:
        """Plan the lineup, and vote."""
        situation, consensus = self._situation(beliefs), self._consensus
        talking = self._tactics.section.communication
        numbers = {ballot.message.sender for ballot in consensus.ballots} | {self._number}
        held = sorted(consensus.roles[number - 1] for number in numbers) if talking else BY_NUMBER
        lineup = plan_lineup(self._tactics, beliefs, situation.ball, held, self._lineup)
        players = (voter.heard_teammates if talking else voter.seen_teammates)(beliefs, consensus, lineup)
        players[self._number] = Player(self._number, beliefs.pose.position, fallen, voter.sees_ball(beliefs))
        speed = self._attacker.abilities.travel_speed
        barred = self._restarts.barred
        self._vote = voter.cast_vote(situation, players, barred, speed, self._tactics, lineup, consensus.roles)
        return lineup

    def _situation(self, beliefs: Beliefs) -> Situation:
        self._ball = next_ball_position(beliefs, self._ball)
        restrictions = self._restarts.restrictions(beliefs, self._ball)
        return Situation(self._number, beliefs, self._ball, self._consensus.hero, restrictions)

    def _message(self, beliefs: Beliefs, fallen: bool) -> Message:
        found = beliefs.uncertainty < voter.LOST
        ball = beliefs.ball.position if found and beliefs.ball is not None else None
        position = beliefs.pose.position if found else None
        candidates, weight, roles = self._vote
        sees = voter.sees_ball(beliefs)
        return Message(
            self._number, self.radio.stamp, fallen, sees, candidates[0].number, weight, ball, position, roles
        )

    def _choose_move(self, beliefs: Beliefs, lineup: Lineup, is_hero: bool, role: int) -> Move:
        phase = beliefs.game.phase
        if phase in BEAMING:
            place = self._starting_place(lineup)
            return Move(Activity.BEAM, Beam(Pose(place.x, place.y, place.bearing_to(CENTRE))), place)
        if phase is Phase.GAME_OVER:
            return _REST
        if beliefs.uncertainty > voter.LOST:
            return look_around(beliefs)
        situation = self._situation(beliefs)
        if is_hero:
            return self._attacker.decide(situation, self._tactics)
        self._attacker.forget()
        if role == KEEPER_ROLE:
            return self._goalkeeper.decide(situation)
        return self._field_player.decide(situation, lineup, role)

    def _starting_place(self, lineup: Lineup) -> Point:
        """By number, so that no two are put in one place whatever has been heard."""
        penalty = self._tactics.set_plays["penalty"]
        spots = (penalty.theirs if self._number == GOALKEEPER else penalty.ours).spots
        if self._tactics.section.penalty_shootout and spots:
            return spots[0].locate(CENTRE)
        return lineup.targets[self._number - 1]
