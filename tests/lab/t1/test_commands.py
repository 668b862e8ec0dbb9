"""`eleven train`, `optimise` and `motion` on the platform mujoco."""

import json
import subprocess
import sys

import numpy as np
import pytest

from agents.neural.loading import load_network
from agents.t1.motion.library import load_motion
from agents.t1.skills.stride import WALK
from agents.t1.skills.strike import STRIKE
from basics.errors import UserError
from basics.shipped import SHIPPED_CONFIG
from lab.learning import checkpoint
from lab.learning.training import Options, train
from lab.motions.t1.rehearsal import rehearse


def eleven(*arguments):
    command = [sys.executable, "-m", "eleven", *map(str, arguments), "--platform=mujoco", "--json"]
    return json.loads(subprocess.run(command, capture_output=True, text=True, check=True).stdout)


def test_a_strike_is_trained_on_from_a_walk(tmp_path):
    small = {"steps": 1, "robots": 4, "platform": "mujoco"}
    walk = train(Options("walk", 1, tmp_path / "walk", **small)).network
    strike = train(Options("strike", 1, tmp_path / "strike", start=walk, **small)).network
    inputs = np.random.default_rng(1).normal(size=(3, STRIKE.inputs))
    expected = load_network(walk, WALK)(inputs[:, : WALK.inputs])
    np.testing.assert_allclose(load_network(strike, STRIKE)(inputs), expected, atol=1e-5)


def test_a_tuned_motion_notes_its_command_and_plays(tmp_path):
    search = "--generations=1", "--population=4", "--episodes=1", "--retests=1", "--workers=0", "--spread=0.1"
    (file,) = eleven("optimise", "block", "--out", tmp_path, *search)["files"]
    assert "optimise block" in load_motion(tmp_path / "block.yaml").made_by[-1]
    assert rehearse(file, "standing", False, None, 1, None).lowest_head < 0.9


def test_a_dive_and_its_mirror_go_to_either_side(tmp_path):
    left = rehearse("dive", "standing", False, None, 1, tmp_path / "strip.png")
    right = rehearse("Dive", "standing", True, None, 1, None)
    assert left.moved_left > 0.3
    assert right.moved_left < -0.3
    assert (tmp_path / "strip.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("motion", "cause"),
    [("somersault", "one of get-up-front"), (SHIPPED_CONFIG / "motions/dive.yaml", "simspark, not mujoco")],
)
def test_a_motion_that_the_t1_cannot_play_is_refused(motion, cause):
    with pytest.raises(UserError, match=cause):
        rehearse(str(motion), "standing", False, None, 1, None)


def test_a_checkpoint_of_the_first_strike_goes_on_with_the_inputs_of_today(tmp_path):
    small = {"steps": 1, "robots": 4, "platform": "mujoco"}
    train(Options("strike", 1, tmp_path, **small))
    state, weights = checkpoint.load(tmp_path / checkpoint.FILE_NAME)
    for name in ("actor.0.weight", "critic.0.weight"):
        weights[name] = weights[name][:, :68]
    checkpoint.save(state, weights, tmp_path)
    start = tmp_path / checkpoint.FILE_NAME
    continued = train(Options("strike", 1, tmp_path / "on", start=start, **small)).network
    resumed = train(Options("strike", 1, tmp_path, **small | {"steps": 200})).network
    for network in (continued, resumed):
        first_layer = load_network(network, STRIKE).layers[0].weights
        np.testing.assert_allclose(first_layer[:, :68], weights["actor.0.weight"], atol=0.02)
