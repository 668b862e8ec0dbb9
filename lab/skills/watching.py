"""Recording one attempt, cycle by cycle, for the inspector."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from agents.decisions.decision import Activity, Move
from agents.intents import Intent
from agents.settings import PlayerSettings
from comms.action import Action
from lab.skills.attempts import Plan, make_attempt
from lab.skills.grounds import Ground, open_ground
from lab.skills.measure import Attempt
from lab.skills.solo import Solo
from soccer.field import CYCLE
from soccer.play_modes import Side
from team.recording.in_process import record_match
from team.settings.config import TeamConfig


def record_attempt(
    plan: Plan, number: int, config: TeamConfig, settings: PlayerSettings, folder: Path
) -> tuple[Path, Attempt]:
    """Make that attempt of the plan again. Returns its recording, which is written in `folder`, and its result."""
    config = replace(config, robot_types={**config.robot_types, Ground.number: settings.robot_type})
    with open_ground(settings, None) as ground, record_match(folder, config, Side.LEFT, CYCLE) as recorder:

        def prepare(solo: Solo) -> None:
            def record(intent: Intent, percept: Any, action: Action) -> None:
                solo.player.note_intent(Move(Activity.TACTIC, intent))
                recorder.observe([(ground.number, solo.player, percept, action)], lambda: solo.snapshot)

            solo.watch = record

        _, attempt = make_attempt(plan, settings, ground, number, prepare)
    return recorder.path, attempt
