"""What the kick tasks share: the numbers that a search may change, and the task of kicking a chosen distance."""

from agents.nao.motion.kicks.base import KickFile
from agents.nao.motion.library import Motions
from lab.optimiser.space import Knob, keyframe_knobs, parameter_knobs
from lab.optimiser.task import Stage, Task
from lab.rig.shots import shoot
from lab.rig.trial import Trial
from soccer.geometry import Point


def kick_knobs(motions: Motions, name: str) -> list[Knob]:
    kick = motions.files[name]
    return parameter_knobs(type(kick), [(name,)]) + (
        keyframe_knobs(motions, name, 8) if hasattr(kick, "frames") else []
    )


def any_distance(trial: Trial, name: str, bands: int) -> float:
    """Within the kick's range. Consecutive seeds take its bands in turn."""
    kick = trial.settings.motions.get(name, KickFile)
    return kick.shortest + (kick.longest - kick.shortest) * (trial.seed % bands + trial.random.random()) / bands


def aiming_task(name: str) -> Task:
    """The miss of a kick that is asked for any distance in its range."""

    def episode(trial: Trial) -> float:
        distance = any_distance(trial, name, bands=5)
        shot = shoot(trial, name, distance)
        return shot.rest.distance_to(Point(distance, 0.0)) + shot.seconds + 1.5 * shot.mishaps

    return Task((Stage(lambda motions: kick_knobs(motions, name), episode),), episodes=5)
