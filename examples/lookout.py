"""The goalkeeper counts the opponents in our half and tells the team. From three on, number 11 comes back to help."""

from typing import ClassVar

from eleven.api import GoTo, SayField, Tactic

GOALKEEPER = 1
HELPER = 11
TOO_MANY = 3


class Lookout(Tactic):
    says: ClassVar = {"attackers": SayField(0, 7)}  # three bits

    def say(self, situation):
        if situation.number != GOALKEEPER:
            return None
        return {"attackers": sum(track.position.x < 0 for track in situation.beliefs.opponents)}

    def decide(self, situation, intent):
        attackers = situation.said.get(GOALKEEPER, {}).get("attackers", 0)
        self.draw.plot("attackers", attackers)
        if situation.number != HELPER or situation.is_hero or attackers < TOO_MANY:
            return intent
        return GoTo(situation.field.goal_side_of(situation.ball, 4), hurry=True)


TACTIC = Lookout
