"""One attempt of `eleven skill measure`, for tests that are samples."""

from dataclasses import replace

from lab.rig.base import TEAM_NAME
from lab.skills.attempts import Plan, make_attempt
from lab.skills.grounds import SimulatedGround
from lab.skills.measure import Conditions


def attempt(name, settings, number, **conditions):
    settings = replace(settings, team_name=TEAM_NAME)
    return make_attempt(Plan(name, Conditions(**conditions)), settings, SimulatedGround(settings), number)[1]
