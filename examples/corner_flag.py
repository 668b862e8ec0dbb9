"""To run down the clock, the Hero takes the ball to their corner. This replaces the choice on the ball."""

from eleven.api import BallPlay, Choice, Point, Tactic


class CornerFlag(Tactic):
    def choose(self, situation, options):
        """`options` are the shipped team's, the best first."""
        game, field = situation.beliefs.game, situation.field
        if game.our_score < game.their_score or situation.ball.x < 0:
            return options[0]
        corner = Point(field.half_length - 2, field.half_width - 2)
        self.draw.arrow(situation.ball, corner, "orange")
        return Choice(BallPlay.CONDUCT, corner)


TACTIC = CornerFlag
