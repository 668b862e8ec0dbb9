"""The `tactics` section of team.yaml, and what it gives once the files that it names are read."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Literal

from agents.platform import Platform
from agents.tactic.source import TacticSource, load_tactic
from basics.documents import MAX_BYTES, FileName, Model, parse_document
from basics.files import read_text
from basics.frozen import FrozenMap
from soccer.play_modes import Phase
from strategy.formations.formation import Formation, load_formation
from strategy.marking import Marking
from strategy.navigation.navigator import Navigation
from strategy.set_plays import SetPlay
from strategy.settings import Settings


class FormationFiles(Model):
    attack: FileName = "formations/attack.yaml"
    defence: FileName = "formations/defence.yaml"
    our_kick_off: FileName = "formations/our-kick-off.yaml"
    their_kick_off: FileName = "formations/their-kick-off.yaml"


class SetPlayFiles(Model):
    kick_off: FileName = "set-plays/kick-off.yaml"
    kick_in: FileName = "set-plays/kick-in.yaml"
    corner_kick: FileName = "set-plays/corner-kick.yaml"
    goal_kick: FileName = "set-plays/goal-kick.yaml"
    free_kick: FileName = "set-plays/free-kick.yaml"
    direct_free_kick: FileName = "set-plays/direct-free-kick.yaml"
    pass_mode: FileName = "set-plays/pass-mode.yaml"
    penalty: FileName = "set-plays/penalty.yaml"


class TacticsSection(Model):
    """The keys under `tactics`. docs/tactics.md explains them. File names are relative to team.yaml."""

    communication: bool = True
    alphabet: Literal["base83", "base64"] = "base83"
    navigation: Navigation = "rrt"
    marking: Marking = "hungarian"
    announce_passes: bool = True
    use_pass_mode: bool = True
    penalty_shootout: bool = False
    formations: FormationFiles = FormationFiles()
    set_plays: SetPlayFiles = SetPlayFiles()
    module: FileName | None = None  # the user's own tactic
    settings: Settings = Settings()

    def files(self, folder: Path) -> list[Path]:
        """Return the files that this section names, where team.yaml is in `folder`."""
        named = (*self.formations, *self.set_plays, ("module", self.module))
        return [folder / name for _, name in named if name]


_SET_PLAY_KEYS = {
    Phase.KICK_OFF: "kick_off",
    Phase.KICK_IN: "kick_in",
    Phase.CORNER_KICK: "corner_kick",
    Phase.GOAL_KICK: "goal_kick",
    Phase.FREE_KICK: "free_kick",
    Phase.OFFSIDE: "free_kick",
    Phase.DIRECT_FREE_KICK: "direct_free_kick",
    Phase.PASS: "pass_mode",
}
_OPEN_PLAY = SetPlay()


@dataclass(frozen=True)
class Tactics:
    """The section, with the files that it names loaded."""

    section: TacticsSection
    formations: Mapping[str, Formation]  # by the keys of `FormationFiles`
    set_plays: Mapping[str, SetPlay]  # by the keys of `SetPlayFiles`
    tactic: TacticSource | None = None

    @property
    def settings(self) -> Settings:
        return self.section.settings

    def set_play(self, phase: Phase) -> SetPlay:
        """Return the set play for `phase`. In open play it is an empty one."""
        return self.set_plays[_SET_PLAY_KEYS[phase]] if phase in _SET_PLAY_KEYS else _OPEN_PLAY

    def with_settings(self, values: Mapping[str, float]) -> "Tactics":
        """Return a copy with new values of settings, under keys like `marking.distance`."""
        return replace(self, section=self.section.model_copy(update={"settings": self.settings.changed(values)}))


def load_tactics(section: TacticsSection, folder: Path, platform: Platform, run_code: bool = True) -> Tactics:
    """Read the files that `section` names. Only those whose text has changed are parsed again.

    Loading the user's tactic runs its file. Without `run_code` it is left out.
    """
    formations = {key: load_formation(folder / name, platform.competition) for key, name in section.formations}
    set_plays = {
        key: _parse_set_play(read_text(folder / name, MAX_BYTES), str(folder / name)) for key, name in section.set_plays
    }
    field_bits = platform.codec(section.alphabet).field_bits
    tactic = (
        load_tactic(folder / section.module, field_bits, platform.competition.name)
        if section.module and run_code
        else None
    )
    return Tactics(section, FrozenMap(formations), FrozenMap(set_plays), tactic)


@lru_cache(maxsize=32)
def _parse_set_play(text: str, source: str) -> SetPlay:
    return parse_document(text, SetPlay, source)
