"""The base of the T1's tasks."""

from typing import TYPE_CHECKING, ClassVar

from lab.learning.task import Task

if TYPE_CHECKING:  # That module needs MuJoCo, and this class is also imported where only the NAO trains.
    from lab.learning.t1.robots import T1Robots


class T1Task(Task):
    """A task for the T1. Its robots get the gains of its skill.

    With `exact_physics = False` they are twice as fast, but their head and arms are fixed, and only their lower legs
    collide.
    """

    platform = "mujoco"
    robots: "T1Robots"
    uses_ball: ClassVar[bool] = True  # Without a ball in the model, the physics is a little faster.
