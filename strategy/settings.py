"""Every number that a coach would change, with its default, unit, range and meaning.

They stand under `tactics.settings` in team.yaml. The table in docs/settings.md, the inspector's controls and the
ranges of `eleven tune` are all made from this file. The defaults here are SimSpark's. Those that differ on MuJoCo are
in `team/settings/defaults.py`.
"""

import inspect
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from pydantic import Field

from basics.documents import Model


def setting(default: float, unit: str, low: float, high: float, meaning: str) -> Any:
    return Field(float(default), ge=low, le=high, description=meaning, json_schema_extra={"unit": unit})


class HeroSettings(Model):
    """The vote for Hero. Each criterion adds seconds, and a player votes for the lowest sum."""

    fallen: float = setting(3, "s", 0, 10, "Added for a player who has fallen")
    unsighted: float = setting(0.2, "s", 0, 3, "Added for a player who does not see the ball")
    ahead_of_ball: float = setting(0.45, "s/rad", 0, 3, "Added for the way round the ball")
    keeper: float = setting(0.5, "s", 0, 5, "Added for the goalkeeper")
    keeper_reach: float = setting(2.4, "m", 0, 15, "The goalkeeper competes for a ball this near our goal")
    keeper_beyond_reach: float = setting(8, "s/m", 0, 30, "Added for the goalkeeper, for each metre beyond that")
    challenger: float = setting(0.35, "s", 0, 3, "Added for every player but the last Hero")
    pounce_speed: float = setting(0.6, "m/s", 0, 50, "One who votes for itself for a faster ball sets off at once")
    ready_within: float = setting(2.5, "m", 0, 60, "A player this near the ball thinks as often as the Hero")
    softness: float = setting(1, "s", 0.1, 5, "A lead of this much makes a candidate's weight e times as large")
    vote_memory: float = setting(0.4, "s", 0.1, 3, "A vote fades to 1/e in this time, since the ball moves on")


class PositionSettings(Model):
    """Taking up a place in the formation."""

    attack_line: float = setting(1, "m", 0, 10, "The formation changes once the ball is this far over the halfway line")
    role_loyalty: float = setting(1, "m", 0, 5, "A player seems this much nearer to the role that it holds")
    hero_room: float = setting(1.1, "m", 0.3, 5, "Team-mates leave the Hero this much round the ball")
    elbow_room: float = setting(0.6, "m", 0.2, 3, "A player stops this far from a robot that stands on its place")
    restlessness: float = setting(0.45, "m", 0, 2, "A place that moves less than this is not followed")
    run_beyond: float = setting(3, "m", 0.5, 30, "A player runs to a place that is further than this")
    hurry_beyond: float = setting(1.2, "m", 0.5, 30, "The same for one who covers, marks, or waits for a pass")
    jog: float = setting(2.0, "m/s", 0.5, 10, "The speed asked of a player in no hurry. Flat out, it falls more often")
    rule_margin: float = setting(0.4, "m", 0, 2, "Kept from the lines and circles that the referee watches")


class MarkingSettings(Model):
    """Whom to mark, and where."""

    shooting_range: float = setting(10, "m", 0, 60, "An opponent further than this from our goal is not marked")
    min_ball_distance: float = setting(2, "m", 0, 10, "Nor is one nearer than this to the ball")
    max_behind_ball: float = setting(2.5, "m", 0, 20, "Nor is one further than this behind the ball")
    hysteresis: float = setting(0.5, "m", 0, 3, "Each condition is eased by this for one who is marked already")
    distance: float = setting(1.5, "m", 0.4, 6, "The marker stands this far from it, towards our goal")
    lead: float = setting(0.5, "s", 0, 2, "It is marked where its velocity will take it in this time")


class DefenceSettings(Model):
    """Duels, and the players behind them."""

    contain_beyond: float = setting(3, "s", 0, 10, "The Hero stays goal-side of an opponent who leads by this much")
    contain_distance: float = setting(1.3, "m", 0.4, 6, "It then keeps this far from the ball")
    cover_seconds: float = setting(
        1.5, "s", 0, 5, "The cover waits as far behind the ball as opponents run in this time"
    )
    cover_within: float = setting(5, "s", 0, 20, "There is cover while an opponent can be at the ball in this time")
    goalmouth: float = setting(0.9, "m", 0, 5, "Nobody but the goalkeeper and the Hero stands this near our goal")


class PassSettings(Model):
    """Announcing passes, and offering for them."""

    announce_within: float = setting(2.5, "s", 0, 10, "The Hero announces a pass this long before it plays it")
    shortest: float = setting(2.5, "m", 0, 20, "A shorter one is not announced")
    wait_behind: float = setting(1.8, "m", 0, 4, "The receiver heads for a place this far behind the target")
    wait_beside: float = setting(0.6, "m", 0, 3, "That place is at least this far beside the ball's path")
    side_on_deg: float = setting(100, "deg", 0, 150, "A player who expects a pass turns this far from the ball")
    run_up: float = setting(2.5, "m", 0, 6, "A Hero who waits for a rolling ball stays up to this far behind its end")
    meet_within: float = setting(3, "m", 0.5, 60, "A Hero ahead of a ball waits until it has only this far to roll")
    offer_radius: float = setting(1.5, "m", 0, 8, "A player leaves its place by this much to find an open lane")
    lane_width: float = setting(1.5, "m", 0.1, 6, "An opponent further than this from a lane leaves it open")


class WorthSettings(Model):
    """What a position of the ball is worth, from -1, a goal against us, to 1.

    To the team that has it, it is worth `chance exp(-a / chance_range) - risk exp(-d / risk_range)`, where `a` and `d`
    are its distances from the goals that the team attacks and defends.
    """

    chance: float = setting(0.35, "goals", 0, 1, "Of having the ball on their goal line")
    chance_range: float = setting(12, "m", 1, 60, "That fades to 1/e over this distance")
    risk: float = setting(0.22, "goals", 0, 1, "The cost of having it on our own goal line")
    risk_range: float = setting(7, "m", 1, 60, "That fades to 1/e over this distance")
    narrow_angle: float = setting(6, "m", 0, 15, "A ball beside the goal counts as this much further away")
    goal_kick: float = setting(0, "goals", -1, 1, "The worth of their goal kick")
    restart_cost: float = setting(0.1, "goals", -0.5, 0.5, "Of giving them any other restart")
    second_cost: float = setting(0.013, "goals/s", 0, 0.2, "Of every second that the attack takes")


class RaceSettings(Model):
    """Who gets to a ball first."""

    doubt: float = setting(1.2, "s", 0.05, 5, "A lead of this much wins the ball 73 times in 100")
    momentum: float = setting(0.8, "s", 0, 2, "A robot keeps its velocity for this long before it heads for the ball")
    way_round: float = setting(0.75, "s", 0, 5, "Lost by a robot that comes from the side that it attacks")
    pace: float = setting(0.78, "share", 0.3, 1, "Of their top speed, that our players keep up in a race")
    roll_seconds: float = setting(1.1, "s", 0, 5, "A kicked ball takes this long to lose all but 1/e of its way")
    keeper_delay: float = setting(1, "s", 0, 5, "Before a goalkeeper leaves its place")
    kicker_delay: float = setting(1, "s", 0, 5, "Before a player can follow its kick from standing")
    striker_delay: float = setting(0.8, "s", -1, 5, "The same after a kick out of the run")


class BallSettings(Model):
    """The Hero's choice of how to play the ball."""

    kick_error: float = setting(0.07, "rad", 0.01, 1, "The standard deviation of a kick's direction, from standing")
    strike_error: float = setting(0.18, "rad", 0.01, 1, "The same for a kick out of the run")
    length_error: float = setting(0.25, "share", 0.01, 1, "The standard deviation of the length of either")
    mishit: float = setting(0.15, "share", 0, 1, "Of kicks from standing that go nowhere")
    strike_mishit: float = setting(0.45, "share", 0, 1, "The same for strikes. In a match the NAO's often go under 2 m")
    running_kick_mishit: float = setting(0.1, "share", 0, 1, "The same for the NAO's long kick out of the run")
    running_kick_hurry: float = setting(0.06, "rad", 0, 1, "The error that a match adds to its measured direction")
    body_reach: float = setting(0.2, "m", 0, 2, "A robot stops a ball that passes this near")
    keeper_reach: float = setting(0.4, "m", 0, 3, "The same for a goalkeeper who has time to dive")
    slow_reach: float = setting(0.5, "m", 0, 3, "Added to either for a ball that has nearly stopped")
    orbit_walking: float = setting(0.7, "s/rad", 0, 5, "To walk round the ball")
    orbit_running: float = setting(0.8, "s/rad", 0, 5, "To run round it")
    stopping: float = setting(1.8, "s", 0, 5, "To go from the run to the walk, and on to the ball")
    duel: float = setting(0.4, "s", 0.05, 5, "An opponent who arrives this much later still disturbs one kick in four")
    kept_if_disturbed: float = setting(0.15, "share", 0, 1, "Of those balls that stay ours")
    own_goal_risk: float = setting(0.15, "goals", 0, 1, "Of going round a ball that lies in front of our goal")
    loyalty: float = setting(0.04, "goals", 0, 0.3, "Added to the last choice; three times as much at the ball")
    pass_bonus: float = setting(0.15, "goals", -0.2, 0.3, "Added for a ball that a team-mate will have")
    conduct_length: float = setting(2, "m", 0.5, 10, "How far ahead conducting is judged")
    pass_mode_alarm: float = setting(1.7, "m", 1, 6, "Pass mode is asked for once an opponent is this near the ball")
    spot_reached: float = setting(1.5, "m", 0.2, 10, "A set play's spot is filled by a team-mate this near")


class KeeperSettings(Model):
    """The goalkeeper."""

    depth: float = setting(1.15, "m", 0.3, 4, "How far out it stands: further narrows the angle, but leaves less time")
    block_reach: float = setting(0.3, "m", 0, 3, "It blocks a ball that passes this near, and dives for others")
    dive_reach: float = setting(1.3, "m", 0, 4, "Beyond this a dive would only leave the goal empty")
    save_seconds: float = setting(1, "s", 0.1, 3, "A save starts this long before the ball comes")
    short_margin: float = setting(0.2, "m", 0, 3, "A shot that seems to stop short by less is saved all the same")
    wide_margin: float = setting(0.4, "m", 0, 3, "So is one that seems to go wide by less")
    alert_within: float = setting(12, "m", 0, 60, "It watches for shots while the ball is this near our goal")
    restlessness: float = setting(0.08, "m", 0, 1, "A place that moves less than this is not followed")


class NavigationSettings(Model):
    """The way round obstacles. A room is a distance between centres."""

    mate_room: float = setting(0.7, "m", 0.1, 3, "Kept from a team-mate")
    hero_room: float = setting(0.9, "m", 0.1, 3, "Kept from the Hero")
    opponent_room: float = setting(0.85, "m", 0.1, 3, "Kept from an opponent")
    duel_room: float = setting(0.55, "m", 0.1, 3, "Kept from any robot on the way to the ball")
    duel_within: float = setting(2, "m", 0, 10, "This near the ball, the Hero plans no path and only dodges")
    stride: float = setting(0.13, "m", 0, 0.5, "Legs meet this much sooner than bodies would")
    berth: float = setting(0.25, "m", 0, 1, "Off the ball an opponent counts as this much larger, since it may swerve")
    swerving: float = setting(0.3, "m/s^2", 0, 5, "Off the ball, others are taken to change their velocity this fast")
    wariness: float = setting(0.12, "m", 0, 1, "A player who is giving way takes others to be this much larger")
    ball_room: float = setting(0.6, "m", 0.1, 3, "Kept from a ball that the player is not to play")
    post_room: float = setting(0.35, "m", 0.1, 3, "Kept from a goal's frame")
    horizon: float = setting(4, "m", 1, 15, "Robots further away will have moved before the player gets there")
    foresight: float = setting(0.8, "s", 0, 3, "Other robots are taken to keep their velocity for this long")
    speed_at_ball: float = setting(2.2, "m/s", 0.5, 10, "A runner slows to this speed for a ball that it is to play")
    braking: float = setting(3, "m/s^2", 0.5, 15, "How fast a runner is taken to change its speed")
    grip: float = setting(2, "m/s^2", 0.5, 15, "Its sideways acceleration, which gives its turning circle")
    reaction: float = setting(0.1, "s", 0, 1, "It keeps its velocity for this long after a new order")
    foul_cost: float = setting(20.0, "s", 0, 50, "Of a charge: a collision for which the player is to blame")
    bump_cost: float = setting(3, "s", 0, 50, "Of any other collision")
    yield_cost: float = setting(1.5, "s", 0, 50, "Of turning away or braking right at the ball")
    tackle_cost: float = setting(1.5, "s", 0, 50, "Of a fair one at the ball")


class Settings(Model):
    hero: HeroSettings = HeroSettings()
    position: PositionSettings = PositionSettings()
    marking: MarkingSettings = MarkingSettings()
    defence: DefenceSettings = DefenceSettings()
    passes: PassSettings = PassSettings()
    worth: WorthSettings = WorthSettings()
    race: RaceSettings = RaceSettings()
    ball: BallSettings = BallSettings()
    keeper: KeeperSettings = KeeperSettings()
    navigation: NavigationSettings = NavigationSettings()

    def __hash__(self) -> int:
        """Hash one group only, for speed: every decision looks up the kernels' record by these settings."""
        return hash(self.race)

    def listed(self, defaults: "Settings | None" = None) -> Iterator["Setting"]:
        """Describe every setting. `defaults` are those of the configuration, if they are not SimSpark's."""
        defaults = defaults or Settings()
        for group_name, group in self:
            for name, field in type(group).model_fields.items():
                lower_bound, upper_bound = field.metadata[:2]
                yield Setting(
                    key=f"{group_name}.{name}",
                    value=getattr(group, name),
                    default=getattr(getattr(defaults, group_name), name),
                    unit=field.json_schema_extra["unit"],
                    low=lower_bound.ge,
                    high=upper_bound.le,
                    meaning=field.description,
                )

    def over(self, defaults: "Settings") -> "Settings":
        """Return the values that were given, with `defaults` for all that were left out.

        Those still count as unset, so a resumed run can tell a new release's default from the user's own change.
        """
        given = self.model_dump(exclude_unset=True)
        merged = Settings.model_validate({name: dict(group) | given.get(name, {}) for name, group in defaults})
        for name, group in merged:
            group.model_fields_set.intersection_update(given.get(name, {}))
        return merged

    def changed(self, values: Mapping[str, float]) -> "Settings":
        """Return a copy with new values, under keys like `marking.distance`.

        Raises ValueError for an unknown key or a value out of range.
        """
        groups = self.model_dump()
        for key, value in values.items():
            group, _, name = key.partition(".")
            groups.setdefault(group, {})[name] = value
        return Settings.model_validate(groups)


class Setting(NamedTuple):
    """One setting, as tables and controls show it."""

    key: str
    value: float
    default: float
    unit: str
    low: float
    high: float
    meaning: str


def markdown_tables(columns: Mapping[str, Settings]) -> str:
    """Lay out sets of values side by side, each under its heading, with one table for each group."""
    lines = []
    for group_name, group in Settings():
        headings = ["Key", *columns, "Unit", "Range", "Meaning"]
        lines += [f"## `{group_name}`", "", inspect.cleandoc(group.__doc__), ""]
        lines += [_table_row(headings), "|---" * len(headings) + "|"]
        for in_each_column in zip(*(column.listed() for column in columns.values()), strict=True):
            first = in_each_column[0]
            its_group, name = first.key.split(".")
            if its_group == group_name:
                values = [f"{each.value:g}" for each in in_each_column]
                allowed = f"{first.low:g} to {first.high:g}"
                lines.append(_table_row([f"`{name}`", *values, first.unit, allowed, first.meaning]))
        lines.append("")
    return "\n".join(lines)


def _table_row(cells: list[str]) -> str:
    return f"| {' | '.join(cells)} |"
