"""A player's own vote for Hero and roles, from its beliefs and from what the others have said."""

from agents.beliefs import Beliefs
from agents.decisions.decision import Lineup, Vote
from agents.decisions.lineup import BEAMING
from agents.decisions.settings import Tactics
from agents.decisions.situation import Situation
from strategy.hero import Player, rank_candidates, vote_weight
from strategy.roles import BY_NUMBER, propose_roles
from strategy.voting import Consensus

LOST = 1.0  # metres of uncertainty, beyond which a player says nothing of where things are
SEEN_SECONDS = 0.15


def sees_ball(beliefs: Beliefs) -> bool:
    return beliefs.ball is not None and beliefs.ball.seen_age < SEEN_SECONDS and beliefs.uncertainty < LOST


def heard_teammates(beliefs: Beliefs, consensus: Consensus, lineup: Lineup) -> dict[int, Player]:
    """Those whose votes have not expired. One that is lost is taken to be where its role should be."""
    seen = {track.number: track.position for track in beliefs.teammates if track.age < 0.5}
    players = {}
    for _, said in consensus.ballots:
        position = seen.get(said.sender) or said.position or lineup.targets[consensus.roles[said.sender - 1]]
        players[said.sender] = Player(said.sender, position, said.fallen, said.sees_ball)
    return players


def seen_teammates(beliefs: Beliefs, consensus: Consensus, lineup: Lineup) -> dict[int, Player]:
    """Without communication. One that is out of sight is taken to be in its role's place, unless that is the ball."""
    roles = enumerate(consensus.roles, 1)
    players = {n: Player(n, lineup.targets[role], False, False) for n, role in roles if role != lineup.hero_role}
    return players | {t.number: Player(t.number, t.position, t.fallen, True) for t in beliefs.teammates}


def cast_vote(
    situation: Situation,
    players: dict[int, Player],
    barred: int,
    speed: float,
    tactics: Tactics,
    lineup: Lineup,
    roles: tuple[int, ...],
) -> Vote:
    """`players` includes the voter. `roles` are those in force."""
    beliefs, ball = situation.beliefs, situation.ball
    allowed = [player for number, player in players.items() if number != barred] or list(players.values())
    candidates = rank_candidates(allowed, ball, situation.hero, speed)
    age = beliefs.ball.seen_age if beliefs.ball is not None else 60.0
    weight = vote_weight(candidates[0], beliefs.pose.position.distance_to(ball), age)
    if beliefs.game.phase in BEAMING:
        return Vote(candidates, weight, BY_NUMBER)
    positions = {number: player.position for number, player in players.items()}
    by_importance = tactics.formations[lineup.formation].by_importance
    proposal = propose_roles(positions, lineup.targets, by_importance, roles, candidates[0].number, lineup.hero_role)
    return Vote(candidates, weight, proposal)
