from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

from agents.nao.body.model import BodyModel
from agents.nao.world.autoencoder import POSE_FILTER, Denoiser, FixWindow
from agents.nao.world.settings import LocalizationSettings
from agents.neural.loading import load_network
from basics.errors import UserError
from lab.learning.nao import pose_filter
from lab.replay import accuracy
from lab.replay.captures import read_capture
from lab.replay.estimates import replay
from lab.replay.tour import tour
from lab.rig.arena import ArenaRig
from lab.rig.robots import robot_settings
from team.settings.config import load_config

EXCERPT = Path(__file__).parents[1] / "data" / "match-excerpt.jsonl.gz"
NETWORK = load_config(None).player(1).networks.pose_filter


@pytest.fixture(scope="module")
def own_tour():
    with closing(ArenaRig(1)) as rig:
        capture = tour(rig, robot_settings(None, 1), 1, 1)
    return capture._replace(frames=list(capture.frames))


def errors(capture, **settings):
    views = accuracy.views(replay(capture, LocalizationSettings(**settings), 1, NETWORK))
    return np.array([view.error for view in views])


def test_it_finds_the_pose_on_a_tour_that_it_never_saw(own_tour):
    frozen = errors(own_tour, filter="autoencoder")
    online = errors(own_tour, filter="autoencoder", online_learning_rate=1e-3)
    assert np.median(frozen) < 0.06
    assert np.median(online) < 0.06
    assert not np.array_equal(frozen, online)
    assert not np.array_equal(frozen, errors(own_tour))
    assert np.array_equal(frozen, errors(own_tour, filter="autoencoder"))  # online learning changed only a copy


def test_it_finds_the_pose_on_the_right_in_a_real_match(shared):
    capture = read_capture(shared / "captures" / "match-right-5.jsonl.gz", pytest.fail)
    assert np.median(errors(capture, filter="autoencoder")) < 0.04


def test_learning_lowers_the_loss_and_the_file_takes_noise_away(tmp_path, own_tour):
    short, long = (pose_filter.train([EXCERPT], tmp_path / str(steps), steps, None, 1) for steps in (200, 20_000))
    assert long.figures["loss"] < 0.7 * short.figures["loss"]
    body_model, window, random = BodyModel(1), FixWindow(own_tour.side), np.random.default_rng(0)
    percepts = (frame.percept for frame in own_tour.frames)
    clean = np.array([window.inputs.copy() for each in percepts if window.update(each, body_model.update(each))])
    noisy, denoiser = random.normal(clean, 1.0), Denoiser(load_network(long.network, POSE_FILTER), 1)
    cleaned = np.array([denoiser.clean(each).copy() for each in noisy])
    assert np.abs(cleaned - clean).mean() < 0.6 * np.abs(noisy - clean).mean()


def test_it_needs_captures_to_learn_and_a_file_to_play(tmp_path):
    with pytest.raises(UserError, match="--capture"):
        pose_filter.train([], tmp_path, 10, None, 1)
    (tmp_path / "team.yaml").write_text("localization: {filter: autoencoder}\nnetworks: {pose_filter: null}")
    with pytest.raises(UserError, match="pose_filter must name"):
        load_config(tmp_path)
