"""The Hero shoots whenever the goal is within its longest kick. This replaces the choice on the ball."""

from eleven.api import BallPlay, Choice, Tactic


class LongShots(Tactic):
    def choose(self, situation, options):
        """`options` are the shipped team's, the best first."""
        goal = situation.field.their_goal
        if situation.ball.distance_to(goal) > situation.abilities.longest_kick:
            return options[0]
        self.draw.arrow(situation.ball, goal, "orange")
        return Choice(BallPlay.SHOOT, goal)


TACTIC = LongShots
