"""What a set of motions can do, read from its files."""

from agents.nao.motion.kicks.base import KickFile
from agents.nao.motion.library import Motions
from agents.nao.skills.settings import Networks
from agents.skills.measured import Measured
from agents.skills.parts import KICK, RUN, STRIKE, with_figures
from soccer.abilities import Abilities

CONDUCT_SHARE = 0.7  # of the asked speed, since the robot has to catch the ball up again
KICK_SECONDS = 1.0  # for the last steps and the swing


def abilities_of(motions: Motions, networks: Networks) -> Abilities:
    walk = motions.walk
    kicks = [motions.get(name, KickFile) for name in motions.kick_names]
    abilities = Abilities(
        walk_speed=walk.sprint.max_forward,
        conduct_speed=CONDUCT_SHARE * min(motions.approach.conduct_speed, walk.conduct.max_forward),
        shortest_kick=min(kick.shortest for kick in kicks),
        longest_kick=max(kick.longest for kick in kicks),
        kick_seconds=KICK_SECONDS,
    )
    for part, network in ((RUN, networks.run), (STRIKE, networks.strike), (KICK, networks.kick)):
        abilities = with_figures(abilities, part, Measured.of(network))
    return abilities
