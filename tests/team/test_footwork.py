"""Which decision and which motion a touch is put down to, cycle by cycle, for each kind of kick."""

from types import SimpleNamespace

import pytest

from agents.decisions.decision import Activity, Move
from agents.decisions.reason import Cause, Hero, HeroRule, Reason
from agents.intents import Conduct, GoTo, KickBall, StrikeBall
from agents.motion.requests import Halt, Joints, Kick, RunTo, Strike, Walk
from comms.monitor.ball_play import Ending, Stroke
from comms.monitor.touches import Shirt
from soccer.geometry import Point, Pose
from soccer.play_modes import Side
from team.observation.footwork import Footwork
from team.observation.plain import tagged
from team.observation.touches import Intentions

FIRST, SECOND = Point(9, 1), Point(9, -4)
BALL = Point(0.2, 0)
STRIKE = Strike(BALL, Point(0, 0), 0)
LONG = STRIKE._replace(long=True)
KICK = Kick("long", Pose(0.2, 0, 0), 9)
RUN, WALK = RunTo(BALL), Walk(0.1, 0, 0)
SECONDS = 0.4  # for which each step of a story lasts, which is longer than a leg swings on


def touch_after(steps, agile=False, late=SECONDS):
    """Return the touch `late` seconds into the last step. A step is an intent, a request and a state of the legs."""
    footwork, intentions = Footwork(), Intentions()
    for index, (intent, request, legs) in enumerate(steps):
        time, status = index * SECONDS, SimpleNamespace(kicking=legs == "kicking")
        reason = Reason(True, Cause.HERO, Hero(7, HeroRule.VOTES))
        move = Move(Activity.PLAY_BALL, intent, choice=object())
        player = SimpleNamespace(
            decision=SimpleNamespace(intent=intent, move=move, reason=reason, is_hero=True),
            request=request,
            kicking_foot=0 if legs == "at the ball" else None,
            robot=SimpleNamespace(status=lambda status=status: status, abilities=SimpleNamespace(agile=agile)),
            beliefs=SimpleNamespace(ball=SimpleNamespace(relative=BALL)),
        )
        assert footwork.has_changed(time, player) and not footwork.has_changed(time, player)
        decision = {"move": {"intent": tagged(intent), "choice": {"play": "any"}}}
        mind = {"time": time, "number": 7, "side": "left", "posture": "upright", "decision": decision}
        intentions.add(SimpleNamespace(**mind, **footwork.state._asdict()))
    stroke = Stroke(0, Shirt(Side.LEFT, 7), BALL, 5, None, None, FIRST, Ending.UNKNOWN, None)
    touch = intentions.explain(stroke, time + late)
    return touch.cause, touch.kick, touch.meant and Point(*touch.meant)


@pytest.mark.parametrize(
    ("intent", "motion", "legs", "cause", "kick"),
    [
        (StrikeBall, STRIKE, "at the ball", "choice", "strike"),
        (StrikeBall, LONG, "kicking", "choice", "long strike"),
        (StrikeBall, LONG, "moving", "lining_up", None),
        (StrikeBall, RUN, "moving", "lining_up", None),
        (StrikeBall, WALK, "moving", "choice", None),
        (StrikeBall, Joints(None), "at the ball", "choice", "tactic's own skill"),
        (KickBall, KICK, "kicking", "choice", "kick from standing (long)"),
        (KickBall, WALK, "moving", "lining_up", None),
        (Conduct, WALK, "moving", "choice", None),
    ],
)
def test_a_touch_names_its_kick_unless_the_player_was_still_lining_up(intent, motion, legs, cause, kick):
    assert touch_after([(intent(FIRST), motion, legs)]) == (cause, kick, FIRST)


@pytest.mark.parametrize("later", [StrikeBall(SECOND), GoTo(SECOND)])
@pytest.mark.parametrize(("motion", "kick"), [(LONG, "long strike"), (KICK, "kick from standing (long)")])
def test_a_naos_kick_goes_by_the_choice_with_which_it_began(later, motion, kick):
    steps = [(KickBall(FIRST), motion, "kicking"), (later, Halt(), "kicking")]
    assert touch_after(steps) == ("choice", kick, FIRST)


def test_a_t1s_strike_goes_by_its_latest_choice():
    steps = [(KickBall(FIRST), STRIKE, "kicking"), (KickBall(SECOND), STRIKE, "kicking")]
    assert touch_after(steps, agile=True) == ("choice", "strike", SECOND)


@pytest.mark.parametrize(("later", "cause"), [(StrikeBall(SECOND), "lining_up"), (GoTo(SECOND), "no_choice")])
def test_a_leg_swings_on_for_a_moment_after_its_strike(later, cause):
    steps = [(StrikeBall(FIRST), STRIKE, "at the ball"), (later, RUN, "moving")]
    assert touch_after(steps, late=0.1) == ("choice", "strike", FIRST)
    assert touch_after(steps)[0] == cause
