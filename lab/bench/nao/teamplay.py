"""Team play: delivery, agreement, restarts and the goalkeeper. With a server, delivery and agreement there."""

from random import Random
from statistics import mean

from lab.bench import Options
from lab.bench._agreement import Agreement, Glimpse, share
from lab.bench.nao._teamplay.handovers import hero_handovers
from lab.bench.nao._teamplay.refereeing import FoulLog, RestartLog
from lab.bench.nao._teamplay.shots import shots_kept_out
from lab.bench.nao._teamplay.sockets import over_sockets
from lab.matches.match import Match, Team, play_match
from soccer.play_modes import PlayMode, Side
from team.processes.warming import warm_team
from team.settings.config import load_config

LOSS = 0.3  # the share of messages that a listener misses in the lossy match


def run(options: Options) -> dict[str, float]:
    quick, seed = options.quick, options.seed
    config = load_config(options.config)
    warm_team(config)
    if options.server:
        return over_sockets(config, options.server, 10 if quick else 60, seed)
    ours = config.players()
    theirs = load_config(options.config, name=f"{config.name[:30]}-2").players()
    falls, disconnections = hero_handovers(ours, *((2, 1) if quick else (12, 6)), seed)
    shoot_out = load_config(options.config, penalty_shootout=True)
    return {
        **_match(ours, theirs, 20 if quick else 600, seed),
        **_lossy_match(ours, theirs, 10 if quick else 120, seed),
        "new_hero_after_fall_mean_s": mean(falls),
        "new_hero_after_fall_worst_s": max(falls),
        "new_hero_after_disconnection_mean_s": mean(disconnections),
        "new_hero_after_disconnection_worst_s": max(disconnections),
        "shots_kept_out_share": shots_kept_out(shoot_out, 4 if quick else 100, seed),
        **over_sockets(config, None, 3 if quick else 20, seed),
    }


def _match(ours: Team, theirs: Team, seconds: float, seed: int) -> dict[str, float]:
    """Measure a match. Both teams are ours, so the restarts and fouls of both count."""
    agreement = Agreement()
    restarts = RestartLog(*Side)
    fouls = FoulLog()

    def observe(match: Match) -> None:
        _add_cycle(agreement, match)
        restarts.watch(match.simulation.game)
        fouls.watch(match.simulation.game)

    result = play_match(ours, theirs, seconds, seed, observer=observe)
    return agreement.figures() | {
        "restarts": restarts.awarded,
        "legal_restarts_share": share(restarts.legal, restarts.awarded),
        "self_play_goals": sum(result.score),
        **{f"self_play_{kind.name.lower()}_fouls": count for kind, count in fouls.counts.items()},
    }


def _lossy_match(ours: Team, theirs: Team, seconds: float, seed: int) -> dict[str, float]:
    """Measure a match in which each listener on the left misses each message independently, with chance `LOSS`."""
    agreement = Agreement()
    random = Random(seed)

    def observe(match: Match) -> None:
        _add_cycle(agreement, match)
        for slot in match.team(Side.LEFT):
            percept = match.percepts[slot]
            heard = tuple(each for each in percept.heard if each.direction is None or random.random() >= LOSS)
            match.percepts[slot] = percept._replace(heard=heard)

    play_match(ours, theirs, seconds, seed, observer=observe)
    figures = agreement.figures("lossy_")
    return {key: figures[key] for key in ("lossy_single_hero_share", "lossy_distinct_roles_share")}


def _add_cycle(agreement: Agreement, match: Match) -> None:
    team = {seat.number: Glimpse.of(seat.player) for seat in match.team(Side.LEFT).values()}
    agreement.add(team, match.simulation.game.mode is PlayMode.PLAY_ON)
