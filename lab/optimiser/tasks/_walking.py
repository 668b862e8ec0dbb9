"""A former name, until the tests have moved."""

from lab.optimiser.nao.gaits import walk_for as walk_for
