"""The MuJoCo server's own referee, with no physics. It is told where everything is, and who touches the ball."""

import copy
from types import SimpleNamespace

import numpy as np
from rcsssmj.games.soccer.sim.soccer_ball import SoccerBall
from rcsssmj.games.soccer.sim.soccer_game_state import GameState
from rcsssmj.games.soccer.sim.soccer_referee import Foul, SoccerReferee
from rcsssmj.games.soccer.soccer_fields import FIFA7vs7SoccerField
from rcsssmj.games.soccer.soccer_rules import SSim2026Rules
from rcsssmj.games.teams import TeamSide
from rcsssmj.sim.agent_id import AgentID

from lab.matches.mujoco.simulator import RESTART_CALLS
from soccer.geometry import Point
from soccer.play_modes import PlayMode

CYCLE = 0.02
US, THEM = TeamSide.LEFT, TeamSide.RIGHT
RESTARTS = list(RESTART_CALLS)


class Robot:
    def __init__(self, side, number):
        self.agent_id, self.xpos, self.removals = AgentID(side.value, number), np.array([0.0, 21.0, 0.6]), 0

    def drop_at(self, x, y, heading):
        self.xpos[:2], self.removals = (x, y), self.removals + 1


class Referee:
    def __init__(self, ours, theirs=()):
        self.robots = {side: {n: Robot(side, n) for n in team} for side, team in ((US, ours), (THEM, theirs))}
        self.game = SimpleNamespace(
            field=FIFA7vs7SoccerField(),
            rules=SSim2026Rules(),
            game_state=GameState(),
            ball=SoccerBall(),
            left_players=self.robots[US],
            right_players=self.robots[THEM],
            sim_time=0.0,
            timestep=CYCLE,
            get_players=self._players,
        )
        self.real = SoccerReferee(self.game)
        self.real.play_on()
        self.fouls = []

    def _players(self, side):
        return self.robots[side if isinstance(side, TeamSide) else TeamSide.from_id(side)]

    @property
    def mode(self):
        return PlayMode(self.game.game_state.play_mode.value)

    @property
    def ball(self):
        return Point(*self.game.ball.xpos[:2].tolist())

    @property
    def barred(self):
        taker = self.real.agent_na_touch_ball
        return taker.player_no if taker is not None and taker.team_id == US.value else 0

    def call(self, phase, side, ball):
        """The referee moves the ball to the restart's spot."""
        self.game.ball.drop_at(*ball)
        getattr(self.real, RESTART_CALLS[phase])(side)

    def judge(self, ball, places=(), toucher=None):
        """Judge one cycle. `places` are by side and number, and so is the `toucher`."""
        self.game.sim_time += CYCLE
        self.game.ball.xpos[:] = *ball, 0.11
        for (side, number), place in dict(places).items():
            self.robots[side][number].xpos[:2] = place
        contact = toucher and self.robots[toucher[0]][toucher[1]].agent_id
        self.game.ball._set_active_contact(contact, contact and {"foot"}, self.game.sim_time)
        self.real.referee()
        self.fouls += [Foul(kind).name for kinds in self.real.fouls.values() for kind in kinds]

    def would_count(self, shooter):
        """Ask a copy of the referee what it says if our `shooter` sends the ball into their goal from where it is."""
        twin, ball = copy.deepcopy(self), self.ball
        twin.judge(ball)
        twin.judge(ball, toucher=(US, shooter))
        twin.judge(Point(28.0, 0.0))
        return twin.mode is PlayMode.GOAL_LEFT
