import pytest

from comms.say.characters import BASE83
from comms.say.message import Message, Pass
from comms.say.report import describe
from comms.say.ten_bytes import TEN_BYTES
from soccer.competitions import MUJOCO, SIMSPARK
from soccer.geometry import Point
from soccer.play_modes import Side
from team.inspector.terminal import watch
from team.inspector.traffic import collate
from team.observation.kinds import Traffic
from team.recording.recorder import create_recording, write_header, write_observations

PLAYERS = (1, 2, 3)


def text_of(sender, team="Ours", x=1.0):
    message = Message(sender, 0, False, True, 2, 0.5, Point(x, 2.0), Point(-3.0, 4.0), tuple(range(11)))
    return BASE83.encode(message, BASE83.signature(team))


def said(time, sender, text, heard_by, team="Ours"):
    reports = [Traffic(time + 0.04, number, time + 0.04, None, [(team, text, False)]) for number in heard_by]
    if sender:
        reports += [
            Traffic(time, sender, time, text, []),
            Traffic(time + 0.04, sender, 0.0, None, [(team, text, True)]),
        ]
    return reports


def messages(*reports):
    """Those of the reports, amid talk that shows all three to be present."""
    talk = [each for n in range(8) for each in said(0.3 * n, 1, text_of(1, x=-n), (2, 3))]
    found = collate(sorted([*talk, *reports], key=lambda each: each.time), "Ours", SIMSPARK)
    return [message for message in found if 1.0 <= message["time"] < 1.15]


def test_a_delivered_message_is_one_record_with_its_values():
    (message,) = messages(*said(1.0, 2, text_of(2), (1, 3)))
    assert (message["fate"], message["sender"], message["heard_by"], message["turn"]) == ("delivered", 2, [1, 3], 4)
    assert message["values"]["ball"] == pytest.approx([1, 2], abs=0.01)


@pytest.mark.parametrize(("heard_by", "missed_by"), [((), [1, 3]), ((1,), [3])])
def test_the_own_echo_does_not_hide_a_loss(heard_by, missed_by):
    (message,) = messages(*said(1.0, 2, text_of(2), heard_by))
    assert (message["fate"], message["missed_by"]) == ("lost", missed_by)


def test_speaking_a_cycle_after_another_is_a_collision():
    found = messages(*said(1.0, 2, text_of(2), (1, 3)), *said(1.02, 3, text_of(3), ()))
    assert [message["fate"] for message in found] == ["delivered", "collided"]


@pytest.mark.parametrize(
    ("team", "text", "fate"),
    [
        ("Theirs", text_of(5), "foreign"),
        ("Ours", "junk", "corrupt"),
        ("Ours", text_of(5, "Other"), "corrupt"),
        ("", "junk", "foreign"),
        ("", text_of(5), "delivered"),
    ],
)
def test_a_message_that_none_of_these_players_said(team, text, fate):
    (message,) = messages(*said(1.0, None, text, PLAYERS, team))
    assert message["fate"] == fate


def test_a_change_goes_to_the_last_message_that_the_player_heard_and_that_tells_it():
    changes = [Traffic(1.16, 1, 1.16, None, [], {"hero": 2, "ball": [7.1, 2.0]})]
    changes.append(Traffic(1.16, 3, 1.16, None, [], {"hero": 9, "role": 2}))
    first, second = messages(*said(1.0, 2, text_of(2, x=7), (1, 3)), *said(1.08, 3, text_of(3), (1, 2)), *changes)
    assert first["changed"] == {"ball": {1: [7.1, 2.0]}}
    assert second["changed"] == {"hero": {1: 2}, "role": {3: 2}}


def test_ten_bytes_are_ours_by_their_signature_alone():
    message = Message(4, 0, False, True, 2, 0.5, None, None, None, Pass(6, Point(20, -3)))
    texts = [TEN_BYTES.encode(message, TEN_BYTES.signature(name, Side.RIGHT)) for name in ("Ours", "Theirs")]
    reports = [*said(0.0, None, texts[0], PLAYERS, ""), *said(0.1, None, texts[1], PLAYERS, "")]
    ours, theirs = collate([*reports, Traffic(0.3, 1, 0.3, None, [])], "Ours", MUJOCO)
    assert (ours["fate"], ours["sender"], theirs["fate"]) == ("delivered", 4, "foreign")
    assert "to player 6, at x 20.000 m, y -3.000 m" in describe(ours["values"])


def test_another_team_repeating_itself_gives_a_record_each_time():
    assert len(messages(*(each for n in range(3) for each in said(1.0 + 0.04 * n, None, "hi", PLAYERS, "Theirs")))) == 3


def test_what_is_said_as_a_recording_ends_is_not_called_lost():
    reports = [*said(0.0, 1, text_of(1), (2, 3)), Traffic(0.2, 2, 0.2, text_of(2), [])]
    assert [message["fate"] for message in collate(reports, "Ours", SIMSPARK)] == ["delivered"]


def test_the_terminal_shows_control_characters_and_markup_as_text(tmp_path, capsys):
    with create_recording(tmp_path) as file:
        write_header(file)
        write_observations(file, [*said(0.0, None, "[/b]\x1b[2J", PLAYERS, "\x9b31m"), *said(1.0, 1, "later", ())])
    watch(str(tmp_path), False, False)
    first = capsys.readouterr().out.splitlines()[0]
    assert first.isprintable() and r"[/b]\x1b[2J" in first and r"\x9b31m" in first
