"""Plays the trials that a run of drills still lacks."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from basics.progress import progress
from lab.common.inputs import code_inputs, team_inputs
from lab.common.parcels import Parcel, packing, unpack
from lab.common.workers import workers
from lab.drills.drill_file import DrillFile
from lab.drills.journal import Key, open_journal
from lab.drills.trial import Outcome, play_trial
from lab.matches.match import warm_match
from team.settings.config import TeamConfig

OURS, COMPARED = "--config", "--compare"  # the teams that are put through a drill


class Plan(NamedTuple):
    """All that the trials depend on. It travels to the workers."""

    drills: dict[str, DrillFile]
    teams: dict[str, TeamConfig]
    opponent: TeamConfig
    seed: int
    recorded: bool = False

    def inputs(self) -> dict[str, object]:
        drills = {name: drill.model_dump(mode="json") for name, drill in self.drills.items()}
        teams = {flag: team_inputs(config) for flag, config in (self.teams | {"--opponent": self.opponent}).items()}
        return drills | teams | code_inputs() | {"--seed": self.seed, "the list of drills": sorted(drills)}


def run_drills(
    plan: Plan,
    trials: Sequence[int],
    worker_count: int | None = None,
    scheduler: str | None = None,
    out: Path | None = None,
    record: Path | None = None,
) -> dict[Key, Outcome]:
    """In order of drill, team and trial. `out` keeps them, to resume from; `record` gets a recording of each."""
    keys = [Key(drill, team, trial) for drill in plan.drills for team in plan.teams for trial in trials]
    with open_journal(out, plan.inputs()) as journal:
        done = {key for key in keys if key in journal.outcomes and (not record or recording_of(key, record).exists())}
        if waiting := sorted(set(keys) - done, key=lambda key: (key.trial, key.drill, key.team)):
            if done:
                print(f"Going on: {len(done)} of {len(keys)} trials were played before.", file=sys.stderr)
            if not scheduler:
                warm_match(*plan.teams.values(), plan.opponent)
            count = 0 if len(waiting) == 1 else worker_count
            with workers(count, scheduler) as pool, progress("Trials", len(keys), len(done)) as advance:
                for key, (outcome, files) in pool.each(_play, plan._replace(recorded=bool(record)), waiting):
                    if record:
                        unpack(files, recording_of(key, record))
                    journal.record(key, outcome)
                    advance(note=f"{key.drill} {key.trial}: {outcome.ending}")
        return {key: journal.outcomes[key] for key in keys}


def recording_of(key: Key, folder: Path) -> Path:
    return folder / f"{key.drill}-{key.trial:04}{'-compared' if key.team == COMPARED else ''}"


def _play(plan: Plan, key: Key) -> tuple[Outcome, Parcel]:
    warm_match(plan.teams[key.team], plan.opponent)
    arguments = plan.drills[key.drill], plan.teams[key.team], plan.opponent, plan.seed, key.trial
    if not plan.recorded:
        return play_trial(*arguments), {}
    with packing() as (folder, files):
        outcome = play_trial(*arguments, record=folder)
    return outcome, files
