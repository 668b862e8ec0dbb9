"""The frames of the measured kick after its swing, which bring the robot back into its walk."""

from agents.nao.motion.kicks.keyframe import KeyframeKick
from agents.nao.motion.library import Motions
from lab.optimiser.space import Knob, keyframe_knobs
from lab.optimiser.task import Stage, Task
from lab.optimiser.tasks.measured_approach import NAME, episode


def knobs(motions: Motions) -> list[Knob]:
    """The swing ends with the last frame that has `slowing`."""
    frames = motions.get(NAME, KeyframeKick).frames
    swing = max((index for index, frame in enumerate(frames) if frame.slowing), default=0)
    return [knob for knob in keyframe_knobs(motions, NAME) if int(knob.places[0][2]) > swing]


TASK = Task((Stage(knobs, episode),), episodes=4)
