"""A task trains a skill. It says how episodes begin and end, and what is rewarded."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from agents.nao.motion.library import Motions
from agents.nao.skills.settings import Networks
from agents.neural.signature import Signature
from agents.skills.skill import Skill
from basics.arrays import Bools, Floats, Ints
from lab.learning.skill_batch import SkillBatch
from soccer.field import CYCLE

# These released names are still understood, under `--set` and as attributes of a subclass.
FORMER_NAMES = {"trace": "gae_lambda", "divergence": "target_kl"}


class Task:
    """A task works on all robots at once, so every array has a row for each. Keep rewards near 1 in size.

    `rewards` gives the weight of each term of the reward. The method `reward_NAME` works the term out, and its
    docstring says what it is. A term whose name ends in `_cost` is subtracted.

    `--set` changes a weight, or any number that the class defines.
    """

    skill: ClassVar[type[Skill] | None] = None  # Without one, the task has its own `signature`, `observe` and `step`.
    signature: ClassVar[Signature]
    platform: ClassVar[str | None] = None  # The one that this class is written for, if it is written for only one.
    rewards: ClassVar[Mapping[str, float]] = {}
    episode_steps: ClassVar[int] = 500  # A step is one decision of the skill.

    # The networks.
    hidden: ClassVar[tuple[int, ...]] = (128, 64)  # The sizes of a new network's hidden layers.
    builds_on: ClassVar[Signature | None] = None  # `--from` takes this skill too. The two share their first inputs.
    also_trains: ClassVar[tuple[Signature, ...]] = ()  # The network is also written as one of each of these skills.

    # The learner.
    steps: ClassVar[int] = 20_000_000  # The length of a training, unless `--steps` says otherwise.
    round_steps: ClassVar[int] = 32  # Each robot takes so many steps between two updates of the policy.
    exploration: ClassVar[float] = 0.15  # The standard deviation of the actions' noise when training begins.
    exploration_decay: ClassVar[float] = 0.6  # This share of the noise is gone when training ends.
    target_kl: ClassVar[float] = 0.03  # The KL divergence by which one round should change the policy.
    settling_share: ClassVar[float] = 0.3  # In this last share of a training, that target falls to a third.
    discount: ClassVar[float] = 0.98  # What a reward is worth one step earlier.
    gae_lambda: ClassVar[float] = 0.9  # How far an action is judged by later rewards, and not by the critic.
    advantage_limit: ClassVar[float] = 6.0  # In mean deviations. A low one learns quickly, but makes light of falls.
    easy_steps: ClassVar[int] = 1_200_000  # In a training from nothing, `difficulty` stays at 0 for so many steps.
    ramp_steps: ClassVar[int] = 2_900_000  # It then takes so many steps to reach 1.

    # The physics.
    exact_physics: ClassVar[bool] = True  # False allows a simpler model of the robot, which is about twice as fast.

    trace: ClassVar[float] = gae_lambda
    divergence: ClassVar[float] = target_kl

    def __init_subclass__(cls) -> None:
        if cls.skill is not None and "skill" in vars(cls) and hasattr(cls.skill, "signature"):
            cls.signature = cls.skill.signature
        for former, name in FORMER_NAMES.items():
            given = vars(cls).get(name, vars(cls).get(former))
            if given is not None:
                setattr(cls, name, given)
                setattr(cls, former, given)

    def __init__(self, robots: Any, motions: Motions | None = None) -> None:
        """`robots` is a `RobotBatch` of the skill's platform. `motions` are the NAO's, from the configuration."""
        self.robots = robots
        self.motions = motions
        self.count: int = robots.count
        self.rng = robots.rng
        self.difficulty = 1.0  # A training from nothing raises it from 0, for tasks that want to begin gently.
        self.actions = np.zeros((self.count, self.signature.outputs))  # Those of the last step, between -1 and 1.
        self.step_seconds = CYCLE * (self.skill.cycles_per_decision if self.skill else 1)
        self.noted: dict[str, list[Floats]] = defaultdict(list)
        if self.skill is not None:
            self.skills = SkillBatch(self.skill, robots)

    # What a task overrides.

    def reset(self, chosen: Ints) -> None:
        """Set the scene for a new episode of the robots with these indices."""
        self.robots.stand(chosen)

    def ended(self) -> Bools:
        """Return whose episode the last step has ended."""
        return np.asarray(self.robots.failed)

    def after_step(self) -> None:
        """Work out what several terms of the reward need. It is called after the robots have moved."""

    def interrupt(self) -> Bools:
        """After each step, let chance give robots new orders or push them. Returns whom it did that to.

        Rewards after an interruption are not credited to earlier actions.
        """
        return np.zeros(self.count, bool)

    def kinds(self) -> Ints:
        """Return a number for what each robot is practising now. Advantages are normalised within each kind."""
        return np.zeros(self.count, np.int64)

    def gauges(self) -> dict[str, float]:
        """Return figures of this moment. Their means are drawn as curves."""
        return {}

    def meet(self, networks: Networks) -> None:
        """Called once for a NAO's task, with the other networks that the skill will play with."""

    def late_replies(self) -> Bools | None:
        """Return whose reply the server will not get in time in this cycle."""
        return None

    # What a task calls.

    def note(self, name: str, values: ArrayLike) -> None:
        """Record measurements, such as the lengths of the kicks in this step. Each round's mean is drawn as a curve."""
        self.noted[name].append(np.ravel(values))

    def every(self, seconds: Floats | float) -> Ints:
        """Return the robots to which, in this step, a thing happens that happens once in so many seconds."""
        return np.flatnonzero(self.rng.random(self.count) < self.step_seconds / seconds)

    # What the environment calls.

    def begin(self, chosen: Ints) -> None:
        """Begin a new episode for the chosen robots, and start the skill on them."""
        self.reset(chosen)
        self.skills.start(chosen)

    def observe(self) -> Floats:
        """Return the network's inputs. They come from `robots.senses`, and never from the truth."""
        return self.skills.observe()

    def observe_again(self, chosen: Ints) -> Floats:
        """Return the inputs of the few robots that were reset or interrupted since `observe`."""
        return self.skills.observe(chosen) if type(self).observe is Task.observe else self.observe()[chosen]

    def step(self, actions: Floats) -> tuple[Floats | dict[str, Floats], Bools]:
        """Act for one decision. Returns the terms of the reward by name, or else whole rewards; and who has ended."""
        assert self.skill is not None
        self.actions = actions
        for _ in range(self.skill.cycles_per_decision):
            self.robots.cycle(self.skills.act(actions), self.late_replies())
        self.after_step()
        terms = {name: getattr(self, f"reward_{name}")() for name, weight in self.rewards.items() if weight != 0}
        return terms, self.ended()
