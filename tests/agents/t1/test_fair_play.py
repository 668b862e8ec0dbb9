"""The whole team on the table, under the server's own referee: no fouls, and no removals that it could avoid."""

import math
from random import Random

import pytest

from agents.decisions.decision import Activity
from eleven.api import Phase, Point, Tabletop
from soccer.competitions import MUJOCO
from soccer.play_modes import PlayMode, Side
from tests.agents.t1.refereeing import CYCLE, RESTARTS, THEM, US, Referee

FIELD = MUJOCO.field


class RefereedTable:
    def __init__(self, ball, places=None, **keys):
        self.table = Tabletop(platform="mujoco", **keys)
        self.referee = Referee(ours=self.table.players)
        self.table.place_ball(ball)
        for number, place in (places or {}).items():
            self.table.place(number, Point(*place))
        self.modes = []

    @property
    def removals(self):
        return sum(robot.removals for robot in self.referee.robots[US].values())

    def call(self, phase, side):
        """Those who are in the wrong place at the whistle are removed, and could not have avoided that."""
        self.referee.call(phase, side, self.table.ball)
        self.table.place_ball(self.referee.ball)
        self.judge()
        for robot in self.referee.robots[US].values():
            robot.removals = 0
        self.table.run(0.6, frozen=True)

    def judge(self, toucher=None):
        table, referee = self.table, self.referee
        referee.judge(table.ball, {(US, number): table.position(number) for number in table.players}, toucher)
        if referee.ball != table.ball:
            table.place_ball(referee.ball)
        for number, robot in referee.robots[US].items():
            if (place := Point(*robot.xpos[:2].tolist())) != table.position(number):
                table.place(number, place)
        table.set_mode(referee.mode.phase, referee.mode.side is Side.LEFT)
        if self.modes[-1:] != [referee.mode]:
            self.modes.append(referee.mode)

    def run(self, seconds, until=lambda: False):
        """Return the seconds after which `until` held, or infinity."""
        for cycles in range(round(seconds / CYCLE)):
            touches = len(self.table.touches)
            self.table.run(CYCLE)
            self.judge(next(((US, touch.number) for touch in self.table.touches[touches:]), None))
            if until():
                return cycles * CYCLE
        return math.inf


def anywhere(random, half_length=26.0):
    return Point(random.uniform(-half_length, half_length), random.uniform(-17, 17))


@pytest.mark.parametrize("phase", RESTARTS)
def test_nobody_walks_into_a_forbidden_place_at_their_restart(phase):
    """Every player starts anywhere, so most ways lead past the ball or an area."""
    for seed in range(3):
        random = Random(f"{phase} {seed}")
        ball = Point(random.uniform(-26, -15), random.uniform(-8, 8)) if seed % 2 else anywhere(random)
        places = {1: (-26.5, 0)} | {number: anywhere(random, 23) for number in range(2, 8)}
        game = RefereedTable(ball, places)
        game.call(phase, THEM)
        game.run(8)
        assert (game.removals, game.referee.fouls, game.table.touches) == (0, [], []), (seed, ball)


@pytest.mark.parametrize("phase", RESTARTS)
def test_our_restart_is_taken_with_no_foul_and_play_goes_on(phase):
    for seed in range(2):
        ball = anywhere(Random(f"{phase} {seed}"))
        game = RefereedTable(ball)
        game.table.settle()
        game.call(phase, US)
        game.table.settle(2)
        assert game.run(14, until=lambda game=game: game.table.touches) < 14
        # After a goal straight from the restart, the ball is on the centre spot.
        assert game.run(12, until=lambda table=game.table: len(table.touches) > 1 or table.ball == (0, 0)) < 12
        assert (game.removals, game.referee.fouls) == (0, [])


@pytest.mark.parametrize("ball", [(-21, 0), (-22.2, 0.3), (-20.5, 3), (-24, -5)])
def test_at_their_free_kick_the_goalkeeper_stays_as_near_to_its_goal_as_is_allowed(ball):
    game = RefereedTable(Point(*ball), {1: (-27.9, 0.4)}, numbers=[1])
    game.call(Phase.DIRECT_FREE_KICK, THEM)
    game.run(4)
    keeper = game.table.position(1)
    assert game.removals == 0
    assert keeper.distance_to(FIELD.our_goal) < 1.6


def test_at_their_goal_kick_the_hero_stands_at_the_edge_of_the_area():
    game = RefereedTable(Point(25, 0), {7: (15, 1)}, numbers=[7])
    game.call(Phase.GOAL_KICK, THEM)
    game.run(6)
    assert game.removals == 0
    assert game.table.position(7).distance_to(game.table.ball) < 3


def test_nobody_crosses_our_goal_area_while_two_are_in_it():
    for seed in range(10):
        random = Random(seed)
        side = random.choice([-1, 1])
        ball = Point(random.uniform(-26, -24), side * random.uniform(1, 3))
        places = {1: (-26.8, 0), 2: (ball.x - 0.6, ball.y), 3: (random.uniform(-27, -24), -side * 4.3)}
        game = RefereedTable(ball, places, numbers=places)
        game.table.run(0.6, frozen=True)
        game.run(4)
        assert (game.removals, game.referee.fouls) == (0, []), seed


def test_the_hero_waits_outside_our_goal_area_until_there_is_room():
    game = RefereedTable(Point(-24.5, 3), {1: (-27, -1), 2: (-25, -2), 3: (-22, 3)}, numbers=[1, 2, 3])
    game.table.players[1].fallen = game.table.players[2].fallen = True
    game.run(3)
    assert (game.table.heroes, game.table.touches, game.removals) == ([3], [], 0)
    game.table.players[2].fallen = False
    assert game.run(6, until=lambda: game.table.touches) < 6
    assert game.removals == 0


def test_no_shot_is_wasted_after_an_indirect_free_kick():
    for seed in range(6):
        random = Random(seed)
        ball = Point(random.uniform(19, 25), random.uniform(-4, 4))
        places = {4: (ball.x - 1, ball.y + 1), 5: (ball.x, ball.y - math.copysign(4.5, ball.y))}
        game = RefereedTable(ball, places, numbers=places)
        game.call(Phase.FREE_KICK, US)
        game.run(25, until=lambda game=game: len(game.modes) > 2)
        assert game.modes == [PlayMode.FREE_KICK_LEFT, PlayMode.PLAY_ON, PlayMode.GOAL_LEFT], seed


@pytest.mark.parametrize("ball", [(-20, 18), (4, -18), (24, 18)])
def test_a_kick_in_is_not_played_along_the_line_even_to_a_free_team_mate(ball):
    x, y = ball
    game = RefereedTable(Point(x, y), {4: (x - 1, y), 5: (min(x + 9, 27), 0.93 * y)}, numbers=[4, 5])
    game.table.opponents = {number: Point(x + number, 0.5 * y) for number in (2, 5, 8)}
    game.call(Phase.KICK_IN, US)
    target = game.table.intent(4).target
    assert math.copysign(1, y) * (y - target.y) > 0.49 * target.distance_to(game.table.ball)


def test_nobody_waits_for_the_ball_in_their_goal_area():
    game = RefereedTable(Point(26.5, 6), {number: (25, number - 4) for number in range(2, 8)})
    game.table.settle(2)
    waiting = [player for player in game.table.players.values() if player.decision.move.activity is Activity.POSITION]
    assert len(waiting) >= 4
    assert not any(FIELD.in_our_area(Point(-player.pose.x, player.pose.y), 0.3) for player in waiting)


def test_after_a_goal_kick_the_taker_may_play_on():
    game = RefereedTable(Point(-25, 0), {2: (-23, 0)}, numbers=[1, 2])
    game.table.players[1].fallen = True
    game.call(Phase.GOAL_KICK, US)
    assert game.run(30, until=lambda: len(game.table.touches) > 2) < 30
    assert (game.referee.fouls, {touch.number for touch in game.table.touches}) == ([], {2})


@pytest.mark.parametrize(("ball", "rolling_to"), [((0, 12), (6, 26)), ((-20, 12), (-34, 16)), ((20, 0), (34, 6))])
def test_nobody_chases_a_ball_into_the_place_of_their_restart(ball, rolling_to):
    game = RefereedTable(Point(*ball), {7: (ball[0] - 0.5, ball[1] - 0.5)}, numbers=[7])
    game.table.run(0.6, frozen=True)
    game.judge((US, 7))
    game.table.place_ball(Point(*ball), Point(*rolling_to))
    game.run(3)
    assert game.modes[-1].side is Side.RIGHT
    assert game.removals == 0


@pytest.mark.parametrize(("numbers", "seconds"), [([1, 7], 45), ([7], 25)])
def test_the_taker_of_a_shoot_out_scores_with_no_foul(numbers, seconds, team_yaml):
    config = team_yaml("platform: mujoco\ntactics: {penalty_shootout: true}")
    game = RefereedTable(Point(0, 0), numbers=numbers, config=config)
    game.call(Phase.KICK_OFF, US)
    assert game.run(seconds, until=lambda: game.referee.mode is PlayMode.GOAL_LEFT) < seconds
    assert (game.removals, game.referee.fouls) == (0, [])
