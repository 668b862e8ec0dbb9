"""One player's part in the votes for Hero and roles: it counts the votes that it hears, and casts its own."""

from agents.decisions.conversation import sees_ball
from agents.decisions.decision import Vote
from agents.decisions.reason import Hero, HeroRule
from agents.decisions.restarts import BEAMING
from agents.decisions.settings import Tactics
from agents.situation import Situation
from agents.tactic.runner import TacticRunner
from basics.tuples import make
from soccer.competition import Competition
from soccer.geometry import Point
from soccer.play_modes import Phase
from strategy.hero import Candidate, Teammate, rank_candidates, vote_weight
from strategy.roles import by_number, propose_roles
from strategy.voting import BallotBox, Consensus

_STANDING_STILL = Point(0.0, 0.0)  # m/s
_JUST_SEEN = 0.5  # seconds, within which the sight of a robot or of the ball is trusted
_NEVER_SEEN = 60.0  # seconds, which stand for the age of a ball that is unknown


class Election:
    def __init__(self, number: int, competition: Competition, vote_memory: float) -> None:
        self.box = BallotBox(competition, vote_memory)
        self.vote = Vote(candidates=(), weight=0.0, roles=by_number(competition.team_size))
        self._number = number
        self._tally = self.box.tally(time=0.0, barred=0)

    def count(self, time: float, barred: int) -> bool:
        """Count the votes heard, with no regard to those for `barred`. Return whether this player's job has changed."""
        before = self._tally
        self._tally = self.box.tally(time, barred)
        return before is not self._tally and self._job_in(before) != self._job_in(self._tally)

    @property
    def consensus(self) -> Consensus:
        """The result of the count. A player that has heard nobody else goes by its own vote."""
        if self._is_alone:
            return self._tally._replace(hero=self.vote.candidates[0].number, roles=self.vote.roles)
        return self._tally

    @property
    def hero(self) -> Hero:
        """The Hero of the `consensus`, with the rule that chose it."""
        if self._is_alone:
            return Hero(self.vote.candidates[0].number, HeroRule.OWN_VOTE)
        number = self._tally.hero
        if not number:
            return Hero(0, HeroRule.NOBODY)
        return Hero(number, HeroRule.VOTES if number in self._tally.support else HeroRule.STAND_IN)

    @property
    def role(self) -> int:
        """This player's role in the `consensus`."""
        return self.consensus.roles[self._number - 1]

    def starts_early(self, situation: Situation) -> bool:
        """Tell whether this player has voted for itself for a rolling ball.

        It then sets off at once, since the count takes most of a round and a race is lost in less.
        """
        ball = situation.beliefs.ball
        if ball is None or not self.vote.candidates or self.vote.candidates[0].number != self._number:
            return False
        rolling = ball.seen_age < _JUST_SEEN and ball.velocity.length > situation.settings.hero.pounce_speed
        return rolling and situation.beliefs.game.phase is Phase.PLAY_ON

    def roles_held(self, talking: bool) -> list[int]:
        """Return the roles of the players who are on the field. A team that is not `talking` is taken to be whole."""
        consensus = self.consensus
        present = {ballot.message.sender for ballot in consensus.ballots} | {self._number}
        return sorted(role for number, role in enumerate(consensus.roles, 1) if number in present or not talking)

    def cast(self, situation: Situation, tactics: Tactics, barred: int, tactic: TacticRunner) -> None:
        """Make up this player's `vote`, which it says in its next turn. The user's tactic may change it."""
        beliefs = situation.beliefs
        players = self._players_heard(situation) if tactics.section.communication else self._players_seen(situation)
        myself = Teammate(self._number, situation.here, beliefs.velocity, situation.fallen, sees_ball(beliefs))
        players[self._number] = myself
        allowed = [player for number, player in players.items() if number != barred] or [myself]
        candidates = _rank(allowed, situation)
        ball_age = beliefs.ball.seen_age if beliefs.ball is not None else _NEVER_SEEN
        weight = vote_weight(candidates[0], situation.here.distance_to(situation.ball), ball_age)
        candidates = tactic.vote_for_hero(situation, candidates)
        if beliefs.game.phase in BEAMING or beliefs.game.phase is Phase.GAME_OVER:
            roles = by_number(situation.competition.team_size)
        else:
            roles = tactic.propose_roles(situation, self._best_roles(situation, tactics, players, candidates[0].number))
        self.vote = Vote(candidates, weight, roles)

    @property
    def _is_alone(self) -> bool:
        """The count has found no Hero, and holds at most one ballot, which may be this player's own."""
        return not self._tally.hero and len(self._tally.ballots) <= 1 and bool(self.vote.candidates)

    def _job_in(self, consensus: Consensus) -> tuple[bool, int]:
        """Return whether this player is the Hero, and its role."""
        return consensus.hero == self._number, consensus.roles[self._number - 1]

    def _best_roles(
        self, situation: Situation, tactics: Tactics, players: dict[int, Teammate], hero: int
    ) -> tuple[int, ...]:
        lineup = situation.lineup
        return propose_roles(
            {number: player.position for number, player in players.items()},
            lineup.targets,
            tactics.formations[lineup.formation].by_importance,
            self.consensus.roles,
            hero,
            lineup.hero_role,
            situation.settings.position.role_loyalty,
        )

    def _players_heard(self, situation: Situation) -> dict[int, Teammate]:
        """Return the players whose votes have not expired, by number.

        One that has just been seen is where it was seen, and any other is where it last said. One that is lost is
        taken to be where its role should be.
        """
        consensus = self.consensus
        in_sight = {track.number: track for track in situation.beliefs.teammates if track.age < _JUST_SEEN}
        players = {}
        for _, said in consensus.ballots:
            if track := in_sight.get(said.sender):
                position, velocity = track.position, track.velocity
            else:
                position = said.position or situation.lineup.targets[consensus.roles[said.sender - 1]]
                velocity = _STANDING_STILL
            players[said.sender] = make(Teammate, (said.sender, position, velocity, said.fallen, said.sees_ball))
        return players

    def _players_seen(self, situation: Situation) -> dict[int, Teammate]:
        """Return the players of a team that does not talk, by number.

        One that is out of sight is taken to be in its role's place, unless that place is at the ball.
        """
        lineup = situation.lineup
        players = {
            number: Teammate(number, lineup.targets[role], _STANDING_STILL, fallen=False, sees_ball=False)
            for number, role in enumerate(self.consensus.roles, 1)
            if role != lineup.hero_role
        }
        for track in situation.beliefs.teammates:
            players[track.number] = Teammate(track.number, track.position, track.velocity, track.fallen, sees_ball=True)
        return players


def _rank(players: list[Teammate], situation: Situation) -> tuple[Candidate, ...]:
    """Return the players as candidates for Hero, the one who can play the ball soonest first."""
    speed = situation.abilities.travel_speed
    return rank_candidates(players, situation.ball, situation.hero, speed, situation.field, situation.settings)
