"""Reading what people save, and writing without loss."""

from typing import Literal

import pytest

from basics.documents import Model, load_document, parse_document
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


class Bowl(Model):
    food: Literal["dry_food", "meat"] = "meat"
    litres: float = 1.0
    place: tuple[float, float] = (0.0, 0.0)


class Home(Model):
    version: Literal[1] = 1
    owner: str = "Ann"
    bowl: Bowl = Bowl()
    big_bowl: Bowl = Bowl(litres=3)
    spare: Bowl | None = Bowl()
    by_day: dict[Literal["monday", "sunday"], Bowl] = {}  # noqa: RUF012
    weights: dict[str, float] = {}  # noqa: RUF012
    others: tuple[Bowl, ...] = ()


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("Bowl: {FOOD: Dry-Food}", {"bowl": Bowl(food="dry_food")}),
        ("by_day: {Sunday: {food: MEAT}, monday: }", {"by_day": {"sunday": Bowl(), "monday": Bowl()}}),
        ("others: [{food: Dry_food}]\nowner: MEAT", {"others": (Bowl(food="dry_food"),), "owner": "MEAT"}),
        ("owner:\tBo\t# a\n\t\n\t# b\nbowl:\t\n  litres:\t2\t\n---\n", {"owner": "Bo", "bowl": Bowl(litres=2)}),
        ("bowl:\n  # litres: 2\nby_day:\nothers:\n  # - {}\n", {}),
        ("# owner: Bo", {}),
        ("version: '1'", {}),
        ("spare:", {"spare": None}),
        ("big_bowl: {food: dry_food}", {"big_bowl": Bowl(food="dry_food", litres=3)}),
        ("bowl: {litres: \N{MINUS SIGN}2}", {"bowl": Bowl(litres=-2)}),
    ],
)
def test_yaml_is_read_as_it_was_meant(text, meant):
    assert parse_document(text, Home, "home") == Home(**meant)


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("bowl:\n  litres: 0,5", "line 2.*decimal comma, write 0.5"),
        ("\nbowl: {litres: 1,5}", "line 2.*decimal comma, write 1.5"),
        ("\nweights: {a: -10,05}", "line 2.*decimal comma, write -10.05"),
        ("weights: {a: 1,5, b: 2,5}", "line 1.*decimal comma"),
        ("bowl:\n  place: [1,5, 2]", "line 2.*decimal comma"),
        ("bowl: {place: [1,5], food: fish}", "found 'fish'.$"),
        ("owner: a\nOwner: b", "line 2: Owner: is given twice"),
        ("owner: a\nBOWL:\n  food: meat\n  Litres: x", "line 4: bowl.litres"),
        ("bowl:\n  litre: 2", "line 2.*Did you mean 'litres'"),
        ("bowl:\n  litres:", "line 2.*found nothing"),
        ("weights: &a\n  litres: 1\n  food: 2\nbowl:\n  <<: *a", "line 3: bowl.food"),
        ("bowl:\n  place: [1, 2\n\n  litres: 2\nowner: a", "line 2.*bracket"),
        ("owner: 'a\nbowl:\n  litres: 2\n", "line 1.*quote"),
        ("owner: a\nbowl\n\n\nspare:", "line 2.*expected ':'"),
        ("bowl:\n  food:meat\n  litres: 2", "line 2.*space after the colon"),
        ("bowl:\n  food:meat", "space after the colon"),
        ("\n\nowner: \x07", "line 3.*control character"),
        (" \n", "is empty"),
    ],
)
def test_a_mistake_is_named_at_its_line(text, problem):
    with pytest.raises(UserError, match=problem):
        parse_document(text, Home, "home")


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "kept.txt"
    path.write_text("old")
    with pytest.raises(UserError, match="No space"), replacing(path) as scratch:
        scratch.write_text("ne")
        raise OSError(28, "No space left on device")
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("kept.txt", "old")]


def test_control_characters_never_reach_a_terminal():
    assert printable("a\x1b[2J\nb") == "a\\x1b[2J\\nb"
