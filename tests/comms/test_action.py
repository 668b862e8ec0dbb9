import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from comms.action import Action
from comms.sexpr import parse
from comms.simspark.commands import init_command, scene_command, write_action
from soccer.geometry import Pose
from soccer.nao import JOINT_COUNT, Joint


def test_the_commands_for_joining():
    assert scene_command(4) == b"(scene rsg/agent/nao/nao_hetero.rsg 4)"
    assert init_command(7, "Alpha") == b"(init (unum 7) (teamname Alpha))"


def test_doing_nothing_still_ends_the_cycle():
    assert write_action(Action()) == b"(syn)"


@pytest.mark.parametrize(
    ("joint", "effector"),
    [
        (Joint.NECK_YAW, "he1"),
        (Joint.NECK_PITCH, "he2"),
        (Joint.LEFT_SHOULDER_PITCH, "lae1"),
        (Joint.RIGHT_ELBOW, "rae4"),
        (Joint.LEFT_HIP_YAW_PITCH, "lle1"),
        (Joint.LEFT_KNEE, "lle4"),
        (Joint.RIGHT_ANKLE_ROLL, "rle6"),
        (Joint.LEFT_TOE, "lle7"),
        (Joint.RIGHT_TOE, "rle7"),
    ],
)
def test_a_joint_goes_to_its_effector_in_radians_per_second(joint, effector):
    speeds = np.full(JOINT_COUNT, np.nan)
    speeds[joint] = -1.5
    (name, speed), syn = parse(write_action(Action(speeds)))
    assert (name, float(speed), syn) == (effector, -1.5, ["syn"])


def test_beam_is_in_degrees_and_comes_with_pass_and_say():
    beam, *rest = parse(write_action(Action(say="abc", beam=Pose(-3, 1.25, math.pi / 2), request_pass=True)))
    assert (beam[0], *map(float, beam[1:])) == ("beam", -3, 1.25, 90)
    assert rest == [["pass"], ["say", "abc"], ["syn"]]


@given(st.lists(st.floats(-7, 7), min_size=JOINT_COUNT, max_size=JOINT_COUNT))
def test_speeds_arrive_to_a_thousandth(speeds):
    *commands, syn = parse(write_action(Action(np.array(speeds))))
    assert [float(speed) for _, speed in commands] == pytest.approx(speeds, abs=1e-3)
    assert (len({name for name, _ in commands}), syn) == (JOINT_COUNT, ["syn"])
