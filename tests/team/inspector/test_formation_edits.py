import pytest

from strategy.formations.formation_file import Sample, parse_formation
from team.inspector.formation_edits import rewrite

ROLES = "abcdefghijk"
FLOW = "{" + ", ".join(f"{role}: [{index}.50, 0]" for index, role in enumerate(ROLES)) + "}"
BLOCK = "".join(f"\n    {role}:\n    - {index}\n    - 1  # why {role}" for index, role in enumerate(ROLES))
HEAD = f"# top\nroles: [{', '.join(ROLES)}]\nsamples:\n"
TEXT = (
    f"{HEAD}# first\n- ball: [0, 0]  # centre\n  positions: {FLOW}\n\n# second\n- ball: [5, 0]\n  positions:{BLOCK}\n"
    f"# third\n- {{ball: [0, 5], positions: {FLOW}}}\n- ball: [-5, -5]\n  positions:{BLOCK}\n# end\nversion: 1"
)


def edit(text, origins, moved=None):
    file = parse_formation(text, "")
    samples = [
        Sample(ball=(7, 7), positions=file.samples[0].positions) if origin is None else file.samples[origin]
        for origin in origins
    ]
    if moved is not None:
        samples[moved] = Sample(ball=samples[moved].ball, positions=samples[moved].positions | {"c": (-10.0, 0.0)})
    edited = file.model_copy(update={"samples": tuple(samples)})
    result = rewrite(text, edited, origins)
    assert parse_formation(result, "") == edited
    return result


def comments(text):
    return [line.partition("#")[2].strip() for line in text.splitlines() if "#" in line]


def test_a_move_changes_only_its_own_number():
    assert edit(TEXT, [0, 1, 2, 3], moved=0) == TEXT.replace("c: [2.50, 0]", "c: [-10, 0]", 1) + "\n"


@pytest.mark.parametrize("origins", [[0, 2, 3], [1, 2, 3], [0, 1, 3], [0, 1, 2, None], [0, 1, 2, 3, None]])
def test_adding_and_deleting_keep_the_layout_and_every_comment(origins):
    result = edit(TEXT, origins, moved=1)
    assert result.startswith(HEAD) and result.endswith("# end\nversion: 1\n")
    assert comments(result) == comments(TEXT)


def test_samples_that_share_positions_are_written_afresh_with_their_comments():
    text = f"{HEAD}- {{ball: [0, 0], positions: &all {FLOW}}}  # shared\n"
    text += "- {ball: [5, 0], positions: *all}\n- {ball: [0, 5], positions: *all}\n"
    assert comments(edit(text, [0, 1, 2], moved=1)) == ["top", "shared"]
