"""A recorded match on each platform, and a page that shows it.

A process plays each match once, however many of these files it runs. What the players really did in each cycle is noted
beside the recording, and the page is held to those notes. Each file loads one page, and takes it from moment to moment.
"""

import math
from contextlib import closing
from functools import cache, partial
from types import SimpleNamespace

import pytest

from lab.matches.match import new_match, play_cycles
from soccer.play_modes import PlayMode, Side
from team.recording.reader import Recording
from team.settings.config import load_config
from tests.team.inspector.browsing import PATIENCE, chromium, inspecting, open_app

SECONDS = 26  # of game time
OURS, THEIRS = (1, 2, 4, 6), (1, 5)


class Trainer:
    """Sees to it that a short match has passes, a ball in the air, a ball that is moved, a goal and a last shot."""

    def __init__(self, match, competition):
        self._match, self._simulation, self._field = match, match.simulation, competition.field
        self._calls = {7: self._loft, 23: self._set_up_a_shot}
        self._calls |= {12 + turn: partial(self._hit_an_opponent, 2 * turn) for turn in range(3)}
        self._calls |= dict.fromkeys((16, 17, 18), self._score)
        self._goal_sign = 1
        if competition.rules.pass_mode:
            self._calls[10] = lambda: self._simulation.set_play_mode(PlayMode.PASS_LEFT)

    def act(self, game_time):
        if call := self._calls.pop(int(game_time), None):
            call()

    def _place_of(self, side, number):
        return self._simulation.snapshot().robot(side, number).torso.position

    def _put(self, x, y, velocity=(0, 0, 0), height=0):
        self._simulation.set_play_mode(PlayMode.PLAY_ON)
        self._simulation.place_ball((x, y, self._field.ball_radius + height), velocity)

    def _loft(self):
        x, y, _ = self._place_of(Side.LEFT, 6)
        self._put(x + 3, y + 1, (-1, 0, 3), height=0.3)

    def _hit_an_opponent(self, angle):
        """One ball may pass between its legs, so they come from several sides."""
        x, y, height = self._place_of(Side.RIGHT, 5)
        cos, sin = math.cos(angle), math.sin(angle)
        self._put(x - 1.5 * height * cos, y - 1.5 * height * sin, (3 * cos, 3 * sin, 0))

    def _score(self):
        """The referee allows no goal straight after a kick-off or pass mode, so each goal is tried in turn."""
        game, sign = self._simulation.snapshot().game, self._goal_sign
        self._goal_sign = -sign
        if not game.score_left + game.score_right:
            self._put(sign * (self._field.half_length - 0.2), 0.8 * self._field.goal_half_width, (sign * 4, 0, 0))

    def _set_up_a_shot(self):
        x, y, _ = self._place_of(Side.LEFT, 2)
        self._put(x + 1, y, (-4, 0, 0))


def play_and_record(platform, folder):
    """Return the recording, and the decisions of our players in each cycle."""
    ours, theirs = (load_config(None, name=name, platform=platform) for name in ("Us", "Them"))
    teams = ({number: config.player(number) for number in team} for config, team in ((ours, OURS), (theirs, THEIRS)))
    played = new_match(*teams, SECONDS, seed=1)
    trainer, cycles = Trainer(played, ours.competition), []
    with played.recording(folder / "rec", ours, Side.LEFT):
        for game_time in play_cycles(played, SECONDS, folder / "match.log"):
            cycles.append({seat.number: seat.player.decision for seat in played.team(Side.LEFT).values()})
            trainer.act(game_time)
    return SimpleNamespace(
        folder=folder, recording=Recording(folder / "rec"), competition=ours.competition, cycles=cycles
    )


@pytest.fixture(scope="session")
def played_on(tmp_path_factory):
    """`played_on(platform)` gives that platform's match. pytest would keep only one value of a parametrised fixture."""
    return cache(lambda platform: play_and_record(platform, tmp_path_factory.mktemp(platform)))


@pytest.fixture(scope="module", params=["simspark", "mujoco"])
def match(request, played_on):
    if request.param == "mujoco":
        pytest.importorskip("rcsssmj")
    played = played_on(request.param)
    with inspecting(played.recording.path) as url:
        yield SimpleNamespace(url=url, **vars(played))


@pytest.fixture(scope="module")
def browser(needs):
    with chromium(needs, "--disable-3d-apis") as without_webgl:
        yield without_webgl


@pytest.fixture(scope="module")
def shown(browser, match):
    """The one page on this match."""
    errors = []
    with closing(browser.new_page(viewport={"width": 1100, "height": 640})) as page:
        page.set_default_timeout(1000 * PATIENCE)
        page.on("pageerror", lambda error: errors.append(error))
        open_app(page, match.url)
        yield page
    assert not errors
