"""Where ball and support foot go for the long kick, with the swing left alone. That is few numbers, and quick."""

from agents.nao.motion.kicks.keyframe import KeyframeKick
from lab.optimiser.space import parameter_knobs
from lab.optimiser.task import Stage, Task
from lab.optimiser.tasks.kick import NAME, record_distance
from lab.optimiser.tasks.kick_power import episode

KNOBS = parameter_knobs(KeyframeKick, [(NAME,)], lambda name: not name.endswith(("seconds", "per_metre")))

TASK = Task((Stage(lambda _: KNOBS, episode),), episodes=4, finish=record_distance)
