"""Plays the trials that a run of drills still lacks."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from lab.common.inputs import PartlyShipped, code_inputs, team_inputs
from lab.common.parcels import Parcel, packing, unpack
from lab.common.workers import workers
from lab.drills.drill_file import DrillFile
from lab.drills.journal import Journal, open_journal
from lab.drills.outcome import Key, Outcome, Team
from lab.drills.trial import play_trial
from lab.matches.match import warm_match
from soccer.competitions import MUJOCO
from team.settings.config import TeamConfig


class Plan(NamedTuple):
    """All that the trials depend on. It travels to the workers."""

    drills: dict[str, DrillFile]
    teams: dict[Team, TeamConfig]
    opponent: TeamConfig
    seed: int
    recorded: bool = False

    def inputs(self) -> dict[str, object]:
        return {
            **drill_inputs(self.drills),
            **{team.value: team_inputs(config) for team, config in self.teams.items()},
            "--opponent": team_inputs(self.opponent),
            **code_inputs(),
            "--seed": self.seed,
            "the list of drills": sorted(self.drills),
        }


class Job(NamedTuple):
    """One start. All the teams play it on one worker, since another processor could round differently."""

    drill: str
    trial: int

    def keys(self, plan: Plan) -> list[Key]:
        return [Key(self.drill, team, self.trial) for team in plan.teams]


def drill_inputs(drills: dict[str, DrillFile]) -> dict[str, object]:
    """Return each drill's contents by its name. The keys that a drill has by default depend on the release."""
    said = {name: drill.model_dump(mode="json", exclude={"version", "platform"}) for name, drill in drills.items()}
    return {name: PartlyShipped(values, values) for name, values in said.items()}


def run_drills(
    plan: Plan,
    trials: Sequence[int],
    worker_count: int | None = None,
    scheduler: str | None = None,
    out: Path | None = None,
    record: Path | None = None,
) -> dict[Key, Outcome]:
    """Play the trials, and return their outcomes in order of drill, team and trial.

    The folder `out` keeps the outcomes, and the folder `record` gets a recording of each trial.
    """
    plan = plan._replace(recorded=bool(record))
    jobs = [Job(drill, trial) for trial in trials for drill in plan.drills]
    with open_journal(out, plan.inputs()) as journal:
        waiting = [job for job in jobs if not all(_is_done(key, journal, record) for key in job.keys(plan))]
        if waiting:
            if not scheduler:
                warm_match(*plan.teams.values(), plan.opponent)
            with (
                workers(0 if len(waiting) == 1 else worker_count, scheduler) as pool,
                journal.run.progress("Trials", len(jobs), len(jobs) - len(waiting)) as advance,
            ):
                for job, (outcomes, recordings) in pool.each(_play, plan, waiting):
                    if record:
                        unpack(recordings, record)
                    journal.record(outcomes)
                    advance(note=f"{job.drill} {job.trial}: {', '.join(each.ending for each in outcomes.values())}")
        keys = [Key(drill, team, trial) for drill in plan.drills for team in plan.teams for trial in trials]
        return {key: _with_fingerprint(journal.outcomes[key], key, plan) for key in keys}


def recording_of(key: Key, folder: Path) -> Path:
    suffix = "-compared" if key.team is Team.COMPARED else ""
    return folder / f"{key.drill}-{key.trial:04}{suffix}"


def _is_done(key: Key, journal: Journal, record: Path | None) -> bool:
    return key in journal.outcomes and (record is None or recording_of(key, record).exists())


def _with_fingerprint(outcome: Outcome, key: Key, plan: Plan) -> Outcome:
    """Mark copies from a release without fingerprints. On MuJoCo, it played the same trial each time without jitter."""
    is_copy = plan.opponent.competition.name == MUJOCO.name and not plan.drills[key.drill].jitter
    return outcome._replace(fingerprint=key.drill) if is_copy and not outcome.fingerprint else outcome


def _play(plan: Plan, job: Job) -> tuple[dict[Key, Outcome], Parcel]:
    """Play a job in a worker. Return each team's outcome, and the files of the recordings."""
    warm_match(*plan.teams.values(), plan.opponent)
    outcomes = {}
    with packing() as (folder, recordings):
        for key in job.keys(plan):
            record = recording_of(key, folder) if plan.recorded else None
            drill = plan.drills[key.drill]
            outcomes[key] = play_trial(drill, plan.teams[key.team], plan.opponent, plan.seed, key.trial, record)
    return outcomes, recordings
