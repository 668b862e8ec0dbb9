"""Number 5 shadows their nearest player. Name this file in team.yaml by `tactics: {module: shadow.py}`."""

from eleven.api import GoTo, Point, Tactic


class Shadow(Tactic):
    def decide(self, situation, intent):
        """`intent` is what the shipped team would do now."""
        if situation.number != 5 or not situation.beliefs.opponents:
            return intent
        here = situation.beliefs.pose.position
        nearest = min(situation.beliefs.opponents, key=lambda track: track.position.distance_to(here))
        return GoTo(Point(nearest.position.x - 1, nearest.position.y), heading=0)


TACTIC = Shadow
