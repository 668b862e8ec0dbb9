"""Plays the matches that a league still lacks, spread over workers."""

import hashlib
import secrets
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from functools import partial
from pathlib import Path

from basics.progress import progress
from lab.common.inputs import code_inputs, team_inputs
from lab.common.parcels import Parcel, unpack
from lab.common.workers import core_count, workers
from lab.league.attempt import Kit, attempt_far_away, attempt_match, measures_of, mirrored
from lab.league.league_file import Fixture, League
from lab.league.outcome import LOG, Outcome
from lab.league.results import Played, Results
from lab.league.standings import Standings
from lab.matches.match import warm_match
from team.settings.config import TeamConfig, load_config


def run_league(
    league: League,
    base: Path,
    results: Results,
    worker_count: int | None = None,
    scheduler: str | None = None,
    retry: bool = False,
    record: bool = False,
    after_each: Callable[[], None] = lambda: None,
) -> None:
    """`base` is the league file's folder. With `retry`, crashed matches are played again."""
    kit = Kit(league, base, own_teams(league, base), record)
    results.hold_to(_conditions(kit, results))
    matches = results.folder.resolve() / "matches"
    _adopt_unrecorded(league, results, matches)
    played = measured(results, keep=True)
    waiting = [each for each in league.fixtures if each not in played or (retry and not played[each].outcome.score)]
    if not waiting:
        return

    def is_needed(fixture: Fixture) -> bool:
        return not (league.stop_early and Standings(league, results.played()).sequential(*fixture[:2]).decided)

    if not scheduler:
        warm_match(*kit.teams.values())  # once, or every worker would compile within its first match's time limit
    total, count = len(league.fixtures), min(worker_count or core_count(), len(waiting))
    with workers(count, scheduler) as pool, progress("Matches", total, total - len(waiting)) as advance:
        fixtures = filter(is_needed, waiting)
        if scheduler:
            ends = _brought_home(
                pool.each(attempt_far_away, kit._replace(files=travelling_files(kit)), fixtures), matches
            )
        else:
            ends = ((fixture, *end) for fixture, end in pool.each(partial(_attempt_here, matches), kit, fixtures))
        for fixture, outcome, folder in ends:
            results.record(fixture, outcome, folder)
            score = "{}:{}".format(*outcome.score) if outcome.score else "crashed against"
            advance(note=f" {score} ".join(fixture.sides))
            after_each()


def measured(results: Results, keep: bool) -> dict[Fixture, Played]:
    """All matches. Those that were stored with goals alone are measured from their logs, and with `keep` for good."""
    played = results.played()
    bare = [
        fixture
        for fixture, (outcome, folder) in played.items()
        if outcome.score and not outcome.measures and (folder / LOG).exists()
    ]
    with progress("Reading logs", len(bare)) if bare else nullcontext() as advance:
        for fixture in bare:
            outcome, folder = played[fixture]
            played[fixture] = Played(outcome.model_copy(update={"measures": measures_of(folder / LOG)}), folder)
            if keep:
                results.record(fixture, *played[fixture])
            if advance:
                advance()
    return played


def _new_folder(matches: Path, fixture: Fixture) -> Path:
    """Each attempt gets its own, so that one left over from a killed run disturbs no other."""
    folder = matches / f"{fixture.label}.{secrets.token_hex(4)}"
    folder.mkdir(parents=True)
    return folder


def _attempt_here(matches: Path, kit: Kit, fixture: Fixture) -> tuple[Outcome, Path]:
    folder = _new_folder(matches, fixture)
    return attempt_match(kit, fixture, folder), folder


def _brought_home(
    ends: Iterator[tuple[Fixture, tuple[Outcome, Parcel]]], matches: Path
) -> Iterator[tuple[Fixture, Outcome, Path]]:
    for fixture, (outcome, files) in ends:
        unpack(files, folder := _new_folder(matches, fixture))
        yield fixture, outcome, folder


def _adopt_unrecorded(league: League, results: Results, matches: Path) -> None:
    """Matches that ended just as an earlier run was killed."""
    finished = {fixture for fixture, each in results.played().items() if each.outcome.score}
    missing = {fixture.label: fixture for fixture in league.fixtures if fixture not in finished}
    for folder in sorted(matches.glob("*")):
        fixture = missing.get(folder.name.rpartition(".")[0])
        if fixture and (outcome := Outcome.find(folder)) and outcome.score:
            results.record(missing.pop(fixture.label), outcome, folder)


def own_teams(league: League, base: Path) -> dict[str, TeamConfig]:
    """Loading them here finds a mistake before any match starts."""
    return {
        name: load_config(base / entry.config if entry.config else None, name=name, platform=league.platform)
        for name, entry in league.teams.items()
        if not entry.command
    }


def _named_files(config: TeamConfig) -> list[Path]:
    return [path for path in config.files() if path.is_file()]


def travelling_files(kit: Kit) -> Parcel:
    """Only a team that is started as a process needs its files. The others travel loaded."""
    started = {name for each in kit.league.fixtures if kit.league.needs_sockets(each) for name in each.sides}
    configs = [config for name, config in kit.teams.items() if name in started and kit.league.teams[name].config]
    return {mirrored(path): path.read_bytes() for config in configs for path in _named_files(config)}


def _conditions(kit: Kit, results: Results) -> dict[str, object]:
    """All that bears on a result, or on the verdict."""
    league = kit.league
    conditions = league.model_dump(include={"duration", "players", "seed", "server", "platform", "verdict"})
    conditions |= {f"teams.{name}": entry.model_dump() for name, entry in league.teams.items()}
    for name, config in kit.teams.items():
        conditions |= code_inputs() | {f"{name}'s configuration": team_inputs(config)}
        if results.holds_to(key := f"the configuration of {name}"):  # the first release kept one digest of all files
            conditions[key] = hashlib.sha256(b"".join(map(Path.read_bytes, _named_files(config)))).hexdigest()
    return conditions
