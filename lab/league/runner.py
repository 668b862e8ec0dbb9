"""Plays the matches that a league still lacks, spread over workers."""

import secrets
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from basics.errors import warn
from lab.common.inputs import code_inputs
from lab.common.parcels import Parcel, unpack
from lab.common.workers import Pool, core_count, workers
from lab.league.attempt import Kit, attempt_far_away, attempt_match, mirrored
from lab.league.conditions import conditions
from lab.league.league_file import Fixture, League
from lab.league.logs import measured
from lab.league.outcome import OUTCOME, Outcome
from lab.league.results import Played, Results
from lab.league.schedule import Schedule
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
    """Play the missing matches, and with `retry` the crashed ones too. `base` is the league file's folder."""
    kit = Kit(league, base, own_teams(league, base), record)
    matches = results.run.path.resolve() / "matches"
    unrecorded = _unrecorded(results, matches)
    has_games = bool(unrecorded) or any(each.outcome.score for each in results.played().values())
    results.run.hold_to(conditions(league, kit.teams, results) | code_inputs(), has_games, results.earlier_inputs)
    book = _ScoreBook(league, results, unrecorded)
    waiting = book.waiting(retry)
    _warn_of_idle_flags(kit, book, waiting, retry)
    if not waiting:
        return
    if not scheduler:
        warm_match(*kit.teams.values())  # once, or every worker would compile within its first match's time limit
    total = league.games * len(league.pairs)
    with (
        workers(min(worker_count or core_count(), len(waiting)), scheduler) as pool,
        results.run.progress("Matches", total, total - len(waiting)) as advance,
    ):
        play = _play_far_away if scheduler else _play_here
        for fixture, played in play(pool, kit, filter(book.is_needed, waiting), matches):
            book.add(fixture, played)
            score = "{}:{}".format(*played.outcome.score) if played.outcome.score else "crashed against"
            advance(note=f" {score} ".join(fixture.sides))
            after_each()


def check_results(league: League, base: Path, results: Results) -> None:
    """Refuse results that are not those of this league file. Code that has changed since then gets a warning."""
    if any(each.outcome.score for each in results.played().values()):
        results.run.check(conditions(league, own_teams(league, base), results), results.earlier_inputs)
        if changed := results.run.changed(code_inputs()):
            warn(f"These games were played before a change: {changed}.")


def own_teams(league: League, base: Path) -> dict[str, TeamConfig]:
    """Load our own teams' configurations, so that a mistake is found before any match starts."""
    return {
        name: load_config(base / entry.config if entry.config else None, name=name, platform=league.platform)
        for name, entry in league.teams.items()
        if not entry.command
    }


def travelling_files(kit: Kit) -> Parcel:
    """Return the files of our teams that are started as processes. The other teams reach the workers loaded."""
    started = {name for pair in kit.league.pairs if kit.league.needs_sockets(pair) for name in pair}
    configs = [config for name, config in kit.teams.items() if name in started and kit.league.teams[name].config]
    return {mirrored(path): path.read_bytes() for config in configs for path in config.files() if path.is_file()}


class _ScoreBook:
    """Enters matches in the results.

    A pair that may stop early has its games entered in their order, and none after the deciding one. So the results
    do not depend on how many games were under way at that moment, or on whether the run was killed before it.
    """

    def __init__(self, league: League, results: Results, unrecorded: dict[Fixture, Played]) -> None:
        self._league = league
        self._results = results
        self.played = measured(results, keep=True)
        self._schedule = Schedule(league, self.played | unrecorded)
        self._decided = set(filter(self._has_answer, map(self._stored_order, league.pairs)))
        self._held_back: dict[Fixture, Played] = {}
        for fixture in self._schedule.to_count():
            if fixture in unrecorded:
                self.add(fixture, unrecorded[fixture])

    def waiting(self, retry: bool) -> list[Fixture]:
        """Return the games that are still to be played."""
        done = {fixture for fixture, each in self.played.items() if each.outcome.score or not retry}
        done |= self._held_back.keys()
        return [fixture for fixture in self._schedule.to_play() if fixture not in done and self.is_needed(fixture)]

    def is_needed(self, fixture: Fixture) -> bool:
        return fixture.pair not in self._decided

    def add(self, fixture: Fixture, played: Played) -> None:
        self._held_back[fixture] = played
        while fixture in self._held_back and self._is_due(fixture):
            self.played[fixture] = self._held_back.pop(fixture)
            self._results.record(fixture, *self.played[fixture])
            if self._has_answer(fixture.pair):
                self._decided.add(fixture.pair)
            fixture = fixture._replace(game=fixture.game + 1)
            while fixture in self.played and fixture not in self._held_back:
                fixture = fixture._replace(game=fixture.game + 1)

    def _is_due(self, fixture: Fixture) -> bool:
        if not self._league.stop_early:
            return True
        earlier = (fixture._replace(game=game) for game in range(1, fixture.game))
        return self.is_needed(fixture) and all(each in self.played for each in earlier)

    def _has_answer(self, pair: tuple[str, str]) -> bool:
        return self._league.stop_early and Standings(self._league, self.played).sequential(*pair).decided

    def _stored_order(self, pair: tuple[str, str]) -> tuple[str, str]:
        return self._schedule.games_of(pair)[0].pair


def _warn_of_idle_flags(kit: Kit, book: _ScoreBook, waiting: list[Fixture], retry: bool) -> None:
    if retry and not any(fixture in book.played for fixture in waiting):
        warn("--retry has no effect: there is no crashed match to play again.")
    if kit.record and not waiting:
        warn("--record has no effect: all the matches have been played. Choose another --out to play them again.")
    elif kit.record and not kit.teams:
        warn("--record has no effect: it records our own teams, and these are all started by a command.")


def _play_here(pool: Pool, kit: Kit, fixtures: Iterator[Fixture], matches: Path) -> Iterator[tuple[Fixture, Played]]:
    return pool.each(partial(_attempt_here, matches), kit, fixtures)


def _attempt_here(matches: Path, kit: Kit, fixture: Fixture) -> Played:
    folder = _new_folder(matches, fixture)
    return Played(attempt_match(kit, fixture, folder), folder)


def _play_far_away(
    pool: Pool, kit: Kit, fixtures: Iterator[Fixture], matches: Path
) -> Iterator[tuple[Fixture, Played]]:
    """Play on workers that share no disk with us. The teams' files travel there, and each match's files come back."""
    for fixture, (outcome, files) in pool.each(attempt_far_away, kit._replace(files=travelling_files(kit)), fixtures):
        folder = _new_folder(matches, fixture)
        unpack({name: content for name, content in files.items() if name != OUTCOME}, folder)
        outcome.save(folder)  # last, since it marks the folder as complete
        yield fixture, Played(outcome, folder)


def _new_folder(matches: Path, fixture: Fixture) -> Path:
    """Make a folder for one attempt, so that an attempt left over from a killed run disturbs no other."""
    folder = matches / f"{fixture.label}.{secrets.token_hex(4)}"
    folder.mkdir(parents=True)
    return folder


def _unrecorded(results: Results, matches: Path) -> dict[Fixture, Played]:
    """Return the finished matches that are not in the results, such as one that ended just as a run was killed."""
    finished = {fixture for fixture, each in results.played().items() if each.outcome.score}
    found = {}
    for folder in sorted(matches.glob("*")):
        fixture = Fixture.of_label(folder.name.rpartition(".")[0])
        outcome = Outcome.find(folder) if fixture and fixture not in finished else None
        if fixture and outcome and outcome.score and outcome.wall_seconds:  # which is noted last
            found[fixture] = Played(outcome, folder)
    return found
