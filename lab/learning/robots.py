"""The released name of the NAO's batch."""

from lab.learning.nao.robots import NaoRobots as Robots

__all__ = ["Robots"]
