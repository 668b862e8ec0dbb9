"""What a recording of an earlier version lacks is marked as unrecorded, and never guessed."""

from team.observation.kinds import Snapshot

FIRST_WITH_REASONS = 3  # version of the format
UNRECORDED = "unrecorded"

_INTENTS_AT_THE_BALL = ("KickBall", "Conduct", "StrikeBall")
_HEROS_ACTIVITIES = ("block", "wait")


def with_reason(mind: Snapshot) -> Snapshot:
    """Add a `reason` to the snapshot's decision. Its move tells whether the player went for the ball, but not why."""
    decision = mind.decision
    move, is_hero = decision["move"], decision["is_hero"]
    goes = move["intent"]["kind"] in _INTENTS_AT_THE_BALL or move["activity"] in _HEROS_ACTIVITIES
    elected = decision["consensus"]["hero"]
    hero = mind.number if is_hero else 0 if elected == mind.number else elected
    decision["reason"] = {
        "goes_for_ball": goes or (is_hero and move["activity"] == "search"),
        "cause": UNRECORDED,
        "hero": {"number": hero, "rule": UNRECORDED, "passer": 0},
    }
    return mind
