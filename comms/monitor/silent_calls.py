"""The calls of the MuJoCo server's referee that its stream leaves out, found from what follows them.

A removal for standing too near a restart is never reported. Any other foul is reported for one cycle, while a monitor
gets every second cycle, so half of those are missing too.
"""

import math
from collections.abc import Iterator

from comms.monitor.snapshot import FoulKind, RobotSnapshot, Snapshot
from soccer.competition import Competition
from soccer.geometry import Point
from soccer.play_modes import Phase, Side

_REMOVED_BEYOND_LINE = 3.0  # m outside a touch line, where the referee stands a removed robot
_PLACE_ERROR = 1.0  # m that a robot can move between two snapshots
_LEAST_JUMP = 2.0  # m between two snapshots
_LYING_HEIGHT = 0.25  # m, of the torso
_REACH = 1.5  # m from the ball to a robot that has just touched it

_REMOVALS = frozenset({FoulKind.ILLEGAL_DEFENCE, FoulKind.INCAPABLE})
_FREE_KICK_CAUSES = {Phase.FREE_KICK: FoulKind.DOUBLE_TOUCH, Phase.DIRECT_FREE_KICK: FoulKind.HANDS}
_AROUND_THE_BALL = frozenset({Phase.KICK_IN, Phase.CORNER_KICK, Phase.FREE_KICK, Phase.DIRECT_FREE_KICK})


def silent_calls(
    before: Snapshot, after: Snapshot, on_left: Side, competition: Competition
) -> Iterator[tuple[FoulKind, RobotSnapshot]]:
    """Yield each foul between two snapshots that `after` does not report, with the robot as it was in `before`.

    `on_left` is the team that now defends negative x.
    """
    if not competition.rules.removes_misplaced:
        return
    for robot in after.robots:
        earlier = before.robot(robot.side, robot.number) if _stands_where_removed(robot, competition) else None
        if earlier is None or _place(earlier).distance_to(_place(robot)) < _LEAST_JUMP:
            continue
        side = Side.LEFT if robot.side is on_left else Side.RIGHT
        if any(foul.kind in _REMOVALS and (foul.side, foul.number) == (side, robot.number) for foul in after.fouls):
            continue
        kind = _cause_of_removal(earlier, side, before, after, competition)
        if kind is not None:
            yield kind, earlier
    yield from _cause_of_free_kick(before, after, on_left)


def _place(robot: RobotSnapshot) -> Point:
    return Point(*robot.torso.position[:2])


def _stands_where_removed(robot: RobotSnapshot, competition: Competition) -> bool:
    return abs(abs(robot.torso.position[1]) - competition.field.half_width - _REMOVED_BEYOND_LINE) < _PLACE_ERROR


def _cause_of_removal(
    robot: RobotSnapshot, side: Side, before: Snapshot, after: Snapshot, competition: Competition
) -> FoulKind | None:
    """Return None if the rules give no cause, since a beam or a trainer can move a robot too."""
    world = _place(robot)
    place = Point(side.sign * world.x, side.sign * world.y)  # in its team's frame
    if any(_is_misplaced(world, side, snapshot, competition) for snapshot in (before, after)):
        return FoulKind.REMOVED_FOR_DISTANCE
    if robot.torso.position[2] < _LYING_HEIGHT:
        return FoulKind.INCAPABLE
    return FoulKind.ILLEGAL_DEFENCE if competition.field.in_our_area(place, _PLACE_ERROR) else None


def _is_misplaced(world: Point, side: Side, snapshot: Snapshot, competition: Competition) -> bool:
    """Return whether a robot of the team on `side` may not be at `world` during the snapshot's restart."""
    mode, field = snapshot.game.mode, competition.field
    if mode is None or mode.side is None:
        return False
    forward = side.sign * world.x
    defends = mode.side is not side
    too_near = math.dist(world, snapshot.ball[:2]) < competition.rules.restart_distance + _PLACE_ERROR
    if mode.phase is Phase.KICK_OFF:
        return forward > -_PLACE_ERROR or (defends and too_near)
    if mode.phase is Phase.GOAL_KICK:
        return defends and field.in_our_area(Point(-forward, world.y), _PLACE_ERROR)
    return mode.phase in _AROUND_THE_BALL and defends and too_near


def _cause_of_free_kick(before: Snapshot, after: Snapshot, on_left: Side) -> Iterator[tuple[FoulKind, RobotSnapshot]]:
    """Yield the foul behind a free kick that has just been given, and the robot that committed it.

    This referee gives each kind of free kick for one foul only, which the robot at the ball has committed.
    """
    mode = after.game.mode
    if mode is None or mode is before.game.mode or mode.phase not in _FREE_KICK_CAUSES:
        return
    kind = _FREE_KICK_CAUSES[mode.phase]
    if any(foul.kind is kind for foul in after.fouls):
        return
    offenders = on_left.other if mode.side is Side.LEFT else on_left
    ball = Point(*after.ball[:2])
    near = [robot for robot in before.robots if robot.side is offenders and _place(robot).distance_to(ball) < _REACH]
    if near:
        yield kind, min(near, key=lambda robot: _place(robot).distance_to(ball))
