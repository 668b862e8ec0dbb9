"""Why a player goes for the ball, or leaves it. Each rule is recorded by the code that applies it."""

from enum import Enum
from typing import NamedTuple


class HeroRule(Enum):
    """The rule by which a player takes somebody for the Hero."""

    VOTES = "votes"  # the votes for it weigh most
    STAND_IN = "stand_in"  # no vote names a player who is able, so the able one nearest the ball goes
    OWN_VOTE = "own_vote"  # the player has heard nobody else, so its own vote decides
    PASS = "pass"  # the ball has left for an announced receiver, and the votes still name the passer
    SHOOT_OUT = "shoot_out"  # there are no votes, and any player but the goalkeeper is the taker
    NOBODY = "nobody"  # no player is able, so there is no Hero


class Hero(NamedTuple):
    """Whom a player takes for the Hero, and why."""

    number: int  # 0 for nobody
    rule: HeroRule
    passer: int = 0  # the player whose pass it receives, under `HeroRule.PASS`


class Cause(Enum):
    """What settled whether a player goes for the ball."""

    # It goes.
    HERO = "hero"
    EARLY_START = "early_start"  # it has voted for itself for a rolling ball, and does not wait for the count
    SENT_BY_TACTIC = "sent_by_tactic"
    # It does not go, even if it is the Hero.
    NOT_HERO = "not_hero"
    PLAY_STOPPED = "play_stopped"  # before a kick-off, after a goal or the match, or while a drill is being set up
    LOST = "lost"  # it does not know where it is
    SAVING = "saving"  # it is the goalkeeper, and a shot is coming
    STAYS_IN_GOAL = "stays_in_goal"  # it is the goalkeeper, and the ball is too far out
    THEIR_TURN = "their_turn"  # in a shoot-out
    KEPT_BY_TACTIC = "kept_by_tactic"  # the user's tactic has given it something else to do

    @property
    def goes_for_ball(self) -> bool:
        return self in (Cause.HERO, Cause.EARLY_START, Cause.SENT_BY_TACTIC)


class Reason(NamedTuple):
    """Whether a player goes for the ball, and why. The inspector shows this, and works out no reason of its own."""

    goes_for_ball: bool
    cause: Cause
    hero: Hero
