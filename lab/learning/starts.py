"""The released home of `standing`. A task that names its skill calls `robots.stand` in its place."""

from lab.learning.nao.robots import standing

__all__ = ["standing"]
