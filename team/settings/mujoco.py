"""What `team.yaml` may say on the MuJoCo server: the T1's skills and world model."""

from pathlib import Path
from typing import Literal, Self

from agents.decisions.settings import Tactics
from agents.t1.motion.library import SkillSection, load_motion, load_skills
from agents.t1.platform import Mujoco
from agents.t1.settings import T1Settings
from agents.t1.world.settings import WorldSettings
from basics.shipped import SHIPPED_CONFIG
from team.settings.team_file import Keys, SupervisorSection, TeamFile


class MujocoFile(TeamFile):
    PLATFORM = Mujoco()
    SHIPPED = SHIPPED_CONFIG / "mujoco"
    NETWORKS_KEY = "skills"
    RELOADED_KEYS = (*TeamFile.RELOADED_KEYS, "skills", "world")

    platform: Literal["mujoco"] = "mujoco"
    # This server stands still for seconds whenever a robot joins.
    supervisor: SupervisorSection = SupervisorSection(silence_seconds=30.0)
    skills: SkillSection = SkillSection()
    world: WorldSettings = WorldSettings()

    def load_player(self, team_name: str, robot_type: int, tactics: Tactics, folder: Path) -> T1Settings:
        skills = load_skills(self.skills, folder)
        if tactics.tactic:
            skills = skills.replaced({name: load_motion(path) for name, path in tactics.tactic.motions.items()})
        return T1Settings(self.PLATFORM, team_name, robot_type, tactics, self.world, skills)

    def completed(self, folder: Path) -> Self:
        return super().completed(folder).model_copy(update={"skills": self.or_shipped(self.skills, folder)})

    def named_files(self) -> dict[Keys, str]:
        return {**super().named_files(), **{("skills", key): name for key, name in self.skills if name}}

    def reloaded_files(self, folder: Path) -> list[Path]:
        return [*super().reloaded_files(folder), *self.skills.files(folder)]
