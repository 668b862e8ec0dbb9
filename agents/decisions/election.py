"""One player's part in the votes for Hero and roles: it counts what it hears, and casts its own."""

from agents.decisions.conversation import sees_ball
from agents.decisions.decision import Vote
from agents.decisions.restarts import BEAMING
from agents.decisions.settings import Tactics
from agents.decisions.situation import Situation
from agents.tactic.runner import TacticRunner
from soccer.competition import Competition
from soccer.geometry import Point
from soccer.play_modes import Phase
from strategy.hero import Teammate, rank_candidates, vote_weight
from strategy.roles import by_number, propose_roles
from strategy.voting import BallotBox, Consensus

_STILL = Point(0.0, 0.0)
_FRESH = 0.5  # seconds, within which a track is better than its player's last word
_NEVER_SEEN = 60.0


class Election:
    def __init__(self, number: int, competition: Competition, vote_memory: float) -> None:
        self._number = number
        self.box = BallotBox(competition, vote_memory)
        self.vote = Vote((), 0.0, by_number(competition.team_size))
        self._tally = self.box.tally(0.0, 0)

    def count(self, time: float, barred: int) -> bool:
        """Tells whether this player's job has changed."""
        before, self._tally = self._tally, self.box.tally(time, barred)
        return before is not self._tally and self._job(before) != self._job(self._tally)

    @property
    def consensus(self) -> Consensus:
        """The tally; or the player's own vote, where it has heard nobody else."""
        tally, vote = self._tally, self.vote
        if tally.hero or len(tally.ballots) > 1 or not vote.candidates:
            return tally
        return tally._replace(hero=vote.candidates[0].number, roles=vote.roles)

    def pounces(self, situation: Situation) -> bool:
        """It has voted for itself for a rolling ball. The count takes most of a round, and a race is lost in less."""
        ball, best = situation.beliefs.ball, self.vote.candidates[:1]
        if ball is None or not best or best[0].number != self._number:
            return False
        rolling = ball.seen_age < _FRESH and ball.velocity.length > situation.settings.hero.pounce_speed
        return rolling and situation.beliefs.game.phase is Phase.PLAY_ON

    def roles_held(self, talking: bool) -> list[int]:
        consensus = self.consensus
        numbers = {ballot.message.sender for ballot in consensus.ballots} | {self._number}
        return sorted(role for number, role in enumerate(consensus.roles, 1) if number in numbers or not talking)

    def cast(self, situation: Situation, tactics: Tactics, barred: int, tactic: TacticRunner) -> None:
        beliefs, ball, lineup, settings = situation.beliefs, situation.ball, situation.lineup, situation.settings
        players = self._heard(situation) if tactics.section.communication else self._seen(situation)
        own = Teammate(self._number, situation.here, beliefs.velocity, situation.fallen, sees_ball(beliefs))
        players[self._number] = own
        allowed = [player for number, player in players.items() if number != barred] or [own]
        speed = situation.abilities.travel_speed
        candidates = rank_candidates(allowed, ball, situation.hero, speed, situation.field, settings)
        age = beliefs.ball.seen_age if beliefs.ball is not None else _NEVER_SEEN
        weight = vote_weight(candidates[0], situation.here.distance_to(ball), age)
        candidates = tactic.vote_for_hero(situation, candidates)
        if beliefs.game.phase in BEAMING or beliefs.game.phase is Phase.GAME_OVER:
            self.vote = Vote(candidates, weight, by_number(situation.competition.team_size))
            return
        roles = propose_roles(
            {number: player.position for number, player in players.items()},
            lineup.targets,
            tactics.formations[lineup.formation].by_importance,
            self.consensus.roles,
            candidates[0].number,
            lineup.hero_role,
            settings.position.role_loyalty,
        )
        self.vote = Vote(candidates, weight, tactic.propose_roles(situation, roles))

    def _job(self, consensus: Consensus) -> tuple[bool, int]:
        return consensus.hero == self._number, consensus.roles[self._number - 1]

    def _heard(self, situation: Situation) -> dict[int, Teammate]:
        """Those whose votes have not expired. One that is lost is taken to be where its role should be."""
        consensus, players = self.consensus, {}
        tracks = {track.number: track for track in situation.beliefs.teammates if track.age < _FRESH}
        for _, said in consensus.ballots:
            track = tracks.get(said.sender)
            place = said.position or situation.lineup.targets[consensus.roles[said.sender - 1]]
            where = (track.position, track.velocity) if track else (place, _STILL)
            players[said.sender] = Teammate(said.sender, *where, said.fallen, said.sees_ball)
        return players

    def _seen(self, situation: Situation) -> dict[int, Teammate]:
        """Without communication. One out of sight is taken to be in its role's place, unless that is the ball."""
        lineup, roles = situation.lineup, enumerate(self.consensus.roles, 1)
        unseen = {
            n: Teammate(n, lineup.targets[role], _STILL, False, False) for n, role in roles if role != lineup.hero_role
        }
        return unseen | {
            t.number: Teammate(t.number, t.position, t.velocity, t.fallen, True) for t in situation.beliefs.teammates
        }
