"""Mishaps that many of the NAO's tasks count."""

from lab.rig.trial import Trial


def has_hit_itself(trial: Trial) -> bool:
    """Tell whether the referee has seen a self-collision, which is a foul."""
    return trial.rig.self_collisions > 0


def mishaps(trial: Trial) -> int:
    """Count one for a fall, and one for any self-collision."""
    return trial.fallen + has_hit_itself(trial)


def is_recovering(trial: Trial) -> bool:
    """Tell whether the robot has still to get up, or to hand its joints back to the walk."""
    return trial.fallen or trial.motion.busy or trial.motion.handing_over
