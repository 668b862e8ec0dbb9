"""What a set of motions can do, read from its files."""

from agents.nao.motion.kicks.base import KickFile
from agents.nao.motion.library import Motions
from agents.nao.skills.settings import Networks
from agents.skills.measured import Measured
from soccer.abilities import Abilities

CONDUCT_SHARE = 0.7  # of the asked speed, since the robot has to catch the ball up again
KICK_SECONDS = 1.0  # the last steps and the swing


def abilities_of(motions: Motions, networks: Networks) -> Abilities:
    walk = motions.walk
    kicks = [motions.get(name, KickFile) for name in motions.kick_names]
    strike = Measured.of(networks.strike)
    running_kick = Measured.of(networks.kick)
    return Abilities(
        walk_speed=walk.sprint.max_forward,
        conduct_speed=CONDUCT_SHARE * min(motions.approach.conduct_speed, walk.conduct.max_forward),
        shortest_kick=min(kick.shortest for kick in kicks),
        longest_kick=max(kick.longest for kick in kicks),
        kick_seconds=KICK_SECONDS,
        run_speed=Measured.of(networks.run).run_speed,
        shortest_strike=strike.shortest_strike,
        longest_strike=strike.longest_strike,
        shortest_running_kick=running_kick.shortest_running_kick,
        longest_running_kick=running_kick.longest_running_kick,
        running_kick_delay=running_kick.running_kick_delay,
        running_kick_error=running_kick.running_kick_error,
        running_kick_scatter=running_kick.running_kick_scatter,
    )
