"""What a task can do with its robots, whether they are NAOs or T1s."""

from abc import ABC, abstractmethod

import numpy as np

from agents.skills.senses import Senses
from basics.arrays import Bools, Floats, Ints
from lab.learning.ball_belief import BallBelief, BallErrors
from lab.learning.vectors import wrapped


class RobotBatch(ABC):
    """Many robots, each alone on an endless field with a ball of its own.

    `senses` is what the players know, and the only thing that a skill may observe. The other properties are the truth,
    for rewards. They are in the field's frame, with a row for each robot. `chosen` is an array of robots' indices.
    """

    senses: Senses
    robot_type: int = 0

    def __init__(self, count: int, ball_errors: BallErrors) -> None:
        self.count = count
        self.rng = np.random.default_rng(0)  # For the errors of the senses. A task replaces it with its own.
        self.ball_belief = BallBelief(count, ball_errors)
        self.kick_heading = np.zeros(count)  # The direction on the field of the kick that is asked for.

    def cycle(self, targets: Floats, late: Bools | None = None) -> None:
        """Answer the last percepts with target angles, and get the next ones. A `late` robot's answer is lost.

        As on the server, a command shows in the percept after the next.
        """
        self.senses.targets[:] = targets
        self._simulate(np.zeros(self.count, bool) if late is None else late)
        if self.senses.knows_ball.any():
            self.ball_belief.follow(self.ball_position, self.ball_velocity, self.rng)
            self.update_aims()

    def place_ball(self, chosen: Ints, points: Floats) -> None:
        """Put a resting ball at (x, y) on each chosen robot's field."""
        self._put_ball(chosen, points)
        self.senses.knows_ball[chosen] = True
        self.roll_ball(chosen, np.zeros((len(chosen), 2)))

    def roll_ball(self, chosen: Ints, velocities: Floats) -> None:
        """Set each chosen robot's ball rolling at the velocity (x, y)."""
        self._roll_ball(chosen, velocities)
        self.ball_belief.renew(chosen, self.ball_position[chosen], self.ball_velocity[chosen], self.rng)
        self.update_aims()

    def ask_for_kick(self, chosen: Ints, headings: Floats | float, lengths: Floats | float) -> None:
        """Ask for the ball to go so many metres, in that direction on the field. A length of 0 asks for no kick."""
        self.kick_heading[chosen] = headings
        self.senses.kick_length[chosen] = lengths
        self.update_aims()

    def update_aims(self) -> None:
        """Bring the ball and the kick in `senses` up to date with where the robots are and face."""
        heading = self.heading
        self.ball_belief.write(self.position, heading, self.senses)
        self.senses.kick_direction[:] = wrapped(self.kick_heading - heading) * (self.senses.kick_length > 0)

    @abstractmethod
    def stand(self, chosen: Ints) -> None:
        """Stand the chosen robots at the origin, at rest and facing +x, with no ball and no order."""

    @abstractmethod
    def push(self, chosen: Ints, changes: Floats) -> None:
        """Add a velocity (x, y), in m/s, to each chosen robot."""

    @property
    @abstractmethod
    def position(self) -> Floats:
        """Where the NAO's torso or the T1's pelvis is: x, y and z. The ground frame lies under that point."""

    @property
    @abstractmethod
    def velocity(self) -> Floats:
        """The torso's velocity: x, y and z."""

    @property
    @abstractmethod
    def heading(self) -> Floats:
        """The direction in which the robot faces."""

    @property
    @abstractmethod
    def ball_position(self) -> Floats:
        """The ball's centre: x, y and z."""

    @property
    @abstractmethod
    def ball_velocity(self) -> Floats:
        """The ball's velocity: x, y and z."""

    @property
    @abstractmethod
    def failed(self) -> Bools:
        """Whether the robot has fallen, or has done something that a referee would stop."""

    @abstractmethod
    def ball_travel(self, chosen: Ints) -> Floats:
        """Return how far each chosen robot's ball will still go if nothing touches it, in x and y."""

    @abstractmethod
    def _simulate(self, late: Bools) -> None:
        """Send `senses.targets`, run the physics for one cycle, and write what the robots sense of their bodies."""

    @abstractmethod
    def _put_ball(self, chosen: Ints, points: Floats) -> None: ...

    @abstractmethod
    def _roll_ball(self, chosen: Ints, velocities: Floats) -> None: ...
