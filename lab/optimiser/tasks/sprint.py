"""Sprint (ITAndroids 2018): the distance run straight ahead without a fall; here with a bend and a stop after it."""

from agents.motion.requests import Gait, Halt, Walk
from agents.nao.motion.library import Motions
from lab.optimiser.space import Knob
from lab.optimiser.task import Stage, Task
from lab.optimiser.tasks._walking import gait_knobs, mishaps, walk_for, watch_wobble, with_margin
from lab.rig.trial import Trial

UNUSED = ("backward", "sideways")


def episode(trial: Trial) -> float:
    random = trial.random
    trial.settle()
    walk_for(trial, Walk(*random.uniform((0, -0.3, -1.5), (0.8, 0.3, 1.5)).tolist()), 0.5)
    speed, wobble = 0.0, watch_wobble(trial)
    for _ in range(3):
        turn = random.normal(0, 0.25)
        forward, sideways, turned = walk_for(trial, Walk(3.0, 0.0, turn, Gait.SPRINT), 1.1)
        speed += (forward - 0.3 * abs(sideways) - 0.2 * abs(turned - turn)) / 3
    after = Halt() if trial.seed % 2 else Walk(*random.uniform((-1, -1, -3), (1, 1, 3)).tolist())
    walk_for(trial, after, 1.3)
    return mishaps(trial) - float(speed) + wobble()


def knobs(motions: Motions) -> list[Knob]:
    return gait_knobs(motions, [Gait.SPRINT], lambda name: not any(word in name for word in UNUSED))


TASK = Task((Stage(knobs, episode),), finish=lambda motions, _: with_margin(motions, [Gait.SPRINT]))
