"""Reading what people save, and writing without loss."""

import pytest

from basics.documents import Model, load_document
from basics.errors import UserError, printable
from basics.files import read_text, replacing


class Pet(Model):
    name: str
    legs: list[int]


TEXT = "# café\nname: Rex\n\nlegs:\n  - 1\n  - 2\n"
BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 60))


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_every_common_encoding_reads_the_same(tmp_path, encoding, line_end):
    (tmp_path / "pet.yaml").write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert read_text(tmp_path / "pet.yaml") == TEXT
    assert load_document(tmp_path / "pet.yaml", Pet) == Pet(name="Rex", legs=[1, 2])


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        (TEXT.replace("2", "two"), "line 6: legs.1: expected a valid integer.*found 'two'"),
        (TEXT.replace("name", "Nmae"), "line 2: Nmae: unknown key. Did you mean 'name'"),
        ("legs: []", "name: is required"),
        ("name: a\nname: b", "line 2.*duplicate key"),
        ("name: a\nlegs:\n\t- 1", "line 3.*spaces, not tabs"),
        ("- 1", "expected keys with values"),
        ("# nothing", "is empty"),
        ("name: !!python/object/apply:os.getpid []", "not valid YAML"),
        ("[" * 5000, "nested deeper than the limit of 32"),
        ("&a [*a]", "contains itself"),
        (BOMB, "more than the limit of 100000 values"),
        ("#" * 2**21, "larger than the limit of 1024 KiB"),
        ("name\0\0\0", "not a text file"),
    ],
    ids=lambda text: repr(text[:20]),
)
def test_a_wrong_document_is_explained(tmp_path, text, problem):
    (tmp_path / "pet.yaml").write_text(text)
    with pytest.raises(UserError, match=f"pet.yaml.*{problem}"):
        load_document(tmp_path / "pet.yaml", Pet)


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "kept.txt"
    path.write_text("old")
    with pytest.raises(UserError, match="No space"), replacing(path) as scratch:
        scratch.write_text("ne")
        raise OSError(28, "No space left on device")
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("kept.txt", "old")]


def test_control_characters_never_reach_a_terminal():
    assert printable("a\x1b[2J\nb") == "a\\x1b[2J\\nb"
