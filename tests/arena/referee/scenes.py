"""A game with no physics, on which the referee's tests stage their scenes.

The places and times that those tests expect are the real server's.
"""

import pytest

from arena.referee.game import Ball, Collision, Footballer, Game, MatchOptions
from arena.referee.ruling import rule
from soccer.geometry import Point
from soccer.play_modes import PlayMode, Side

LEFT, RIGHT = Side.LEFT, Side.RIGHT


class Match:
    """Left 7 and 8, and right 7, all far from anything."""

    def __init__(self, mode=PlayMode.PLAY_ON, **rules):
        self.game = Game(MatchOptions(**rules), mode=mode)
        self.taker, self.mate = self.add(LEFT, 7, -6, 7), self.add(LEFT, 8, -6, -7)
        self.opponent = self.add(RIGHT, 7, 6, 7)

    def add(self, side, number, x, y):
        self.game.players.append(Footballer(side, number, Point(x, y)))
        return self.game.players[-1]

    def run(self, seconds=0.02):
        for _ in range(round(seconds * 50)):
            rule(self.game)
        return self.game.mode

    def ball_to(self, x, y, z=0.042, velocity=(0, 0, 0)):
        self.game.ball = Ball(Point(x, y), z, velocity)
        return self.run()

    def touch(self, player):
        self.game.touching_ball = [player]
        self.run()
        self.game.touching_ball = []
        return self.game.mode

    def collide(self, *pairs):
        self.game.collisions = [
            Collision(a, b, Point((a.position.x + b.position.x) / 2, (a.position.y + b.position.y) / 2))
            for a, b in pairs
        ]
        self.run()
        self.game.collisions = []

    def restart(self, mode, x, y):
        self.ball_to(x, y)
        self.game.set_mode(mode)
        self.run(1.1)

    def score_right_goal(self):
        return self.ball_to(15.01, 0)

    @property
    def fouls(self):
        return [(foul.kind, foul.side, foul.number) for foul in self.game.fouls]


def near(x, y):
    return pytest.approx((x, y), abs=1e-3)
