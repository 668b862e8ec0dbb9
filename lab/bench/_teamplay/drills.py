"""A former name, until the tests have moved."""

from lab.bench._teamplay.handovers import hero_handovers as hero_handovers
from lab.bench._teamplay.shots import shots_kept_out as shots_kept_out
