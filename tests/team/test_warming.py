"""A pack holds only the kernels that the warm-up calls, so a match must need no other."""

import subprocess
import sys

import pytest

PLAY = """
import sys
from basics import kernel_cache
from lab.matches.match import play_match, warm_match
from team.settings.config import load_config

teams = [load_config(None, name=name, platform=sys.argv[1]) for name in ("Us", "Them")]
warm_match(*teams)
warmed = set(kernel_cache.fingerprints_in_use)
play_match(*({number: team.player(number) for number in (1, 2, 4, 7)} for team in teams), duration=25)
players = [name for name in kernel_cache.fingerprints_in_use if name.startswith(("agents.", "strategy."))]
print(len(players), *sorted(set(players) - warmed))
"""


@pytest.mark.parametrize("platform", ["simspark", "mujoco"])
def test_players_call_no_kernel_in_a_match_that_the_warm_up_has_not(platform):
    done = subprocess.run([sys.executable, "-c", PLAY, platform], capture_output=True, text=True, check=True)
    count, *missing = done.stdout.split()
    assert int(count) > 10
    assert missing == []
