"""How a benchmark starts Eleven as a program."""

import sys

from lab.common.child import Child

__all__ = ["ELEVEN", "Child"]

ELEVEN = (sys.executable, "-P", "-m", "eleven")  # -P: no file in the working folder is taken for a module
