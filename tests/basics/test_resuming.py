from pathlib import Path

import pytest

from basics.errors import UserError
from basics.resuming import digest, refuse_changes


def test_the_same_inputs_resume_however_they_were_stored():
    refuse_changes(Path("run"), {"--only": ["knee"], "--from": "a"}, {"--only": ("knee",), "--from": Path("a")})


def test_a_checkpoint_that_holds_less_resumes():
    refuse_changes(Path("run"), {"--seed": 1}, {"--seed": 1, "--episodes": 3})


@pytest.mark.parametrize(
    ("before", "now", "told"),
    [
        (1, 2, "x was 1 and is now 2"),
        ((), ("knee",), 'x was not given and is now ["knee"]'),
        (0, 1, "x was 0 and is now 1"),
        ({"frames": [{"s": 1}, {"s": 2}]}, {"frames": [{"s": 1}, {"s": 3}]}, "x.frames.1.s was 2 and is now 3"),
        ({"frames": [{"s": 1}]}, {"frames": [{"s": 1}] * 2}, "x.frames had 1 entries and now has 2"),
        (digest("a"), digest("b"), "x has changed"),
        (None, digest("b"), "x was not given and is now given"),
        (dict.fromkeys("abcde", 1), dict.fromkeys("abcde", 2), "x.c was 1 and is now 2; and 2 more"),
    ],
)
def test_a_change_is_refused_and_named(before, now, told):
    with pytest.raises(UserError) as refusal:
        refuse_changes(Path("run"), {"x": before}, {"x": now})
    assert told in str(refusal.value)
