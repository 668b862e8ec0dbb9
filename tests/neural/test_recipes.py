import json
import shutil

import pytest

from basics.errors import UserError
from basics.shipped import SHIPPED_CONFIG
from lab.learning import checkpoint
from lab.learning.fielding import read_network
from lab.learning.recipes.recipe_file import shipped_recipes
from lab.learning.recipes.stages import Stages
from team.settings.config import load_config

TWO_STAGES = """
stages:
  - {name: first, task: balance.py, steps: 512, robots: 8, layers: [4]}
  - {name: second, task: balance.py, from: first, steps: 256, robots: 8, layers: [6], set: {exploration: 0.05}}
"""
ONE_RUN = """
attempts: 2
stages:
  - {name: gait, task: run, from: 'SHIPPED', steps: 128, robots: 4, set: {relay_share: 0, exploration: 0.01}}
figures:
  - {measure: run, figure: speed, at_least: 0.1}
  - {measure: run, figure: speed, at_least: 9}
"""


def recipe(folder, text, name="recipe.yaml"):
    (folder / name).write_text(text)
    return folder / name


def test_stages_build_on_each_other_and_the_last_gives_the_network(train, balance, tmp_path):
    result = train(recipe(tmp_path, TWO_STAGES), "--out", tmp_path / "out")
    assert result["networks"] == [str(tmp_path / "out/policies/balance-type1.onnx")]
    network = read_network(tmp_path / "out/policies/balance-type1.onnx")
    assert [outputs for _, outputs, _ in network.shapes] == [6, 1]
    assert dict(network.notes).items() >= {("recipe", "recipe.yaml"), ("stage", "second")}
    assert checkpoint.load(tmp_path / "out/second/checkpoint.npz")[0].from_critic


def test_a_recipe_goes_on_after_its_finished_stages_and_refuses_a_change_to_one(train, balance, tmp_path):
    command = recipe(tmp_path, TWO_STAGES), "--out", tmp_path / "out"
    train(*command, "--stage", "first")
    assert not (tmp_path / "out/second").exists()
    first = (tmp_path / "out/first/checkpoint.npz").read_bytes()
    train(*command)
    assert (tmp_path / "out/first/checkpoint.npz").read_bytes() == first
    recipe(tmp_path, TWO_STAGES.replace("0.05", "0.06"))
    with pytest.raises(UserError, match="exploration"):
        train(*command)


def test_a_stage_of_another_recipe_is_trained_first(train, balance, tmp_path):
    recipe(tmp_path, TWO_STAGES, "base.yaml")
    text = "stages: [{name: more, task: balance.py, from: 'base.yaml:first', steps: 256, robots: 8}]"
    train(recipe(tmp_path, text), "--out", tmp_path / "runs/mine")
    assert sorted(path.parent.name for path in tmp_path.glob("runs/*/*/checkpoint.npz")) == ["first", "more"]


def test_it_ends_by_measuring_and_fails_on_a_missed_figure(train, tmp_path):
    shutil.copy(SHIPPED_CONFIG / "policies/run-type1.onnx", tmp_path / "start.onnx")
    result = train(recipe(tmp_path, ONE_RUN.replace("SHIPPED", "start.onnx")), "--out", tmp_path / "out")
    assert [figure["met"] for figure in result["figures"]] == [True, False]
    assert train.result.exit_code == 1
    notes = dict(load_config(tmp_path / "out").player(11).networks.run.notes)
    assert notes["stage"] == "gait"
    assert float(notes["run_speed"]) > 0.1


@pytest.mark.parametrize(
    ("stages", "cause"),
    [
        ("[{name: a, task: run, from: b}, {name: b, task: run}]", "'a' needs 'b', which is no earlier one"),
        ("[{name: a, task: run}, {name: A, task: run}]", "the name 'A' is taken"),
        ("[{name: ../a, task: run}]", "name"),
        ("[{name: a, task: run}, {name: b, task: run, set: {fal_cost: 1}}]", "stage b: .* no setting 'fal_cost'"),
        ("[{name: a, task: run}, {name: b, task: kick, practise_with: {approach: a}}]", "which trains none"),
        ("[{name: a, task: run, gives: [kick]}]", "cannot give 'kick'"),
        ("[{name: a, task: run, from: gone.onnx}]", "no file gone.onnx"),
        ("[{name: a, task: run, from: 'recipe.yaml:a'}]", "in a circle"),
        ("[{name: a, task: walk}]", "platform mujoco"),
        ("[{name: a, task: run}]\nfigures: [{measure: run, figure: pace, at_least: 1}]", "only the figures"),
    ],
)
def test_a_fault_in_any_stage_is_named_before_anything_is_trained(train, tmp_path, stages, cause):
    with pytest.raises(UserError, match=cause):
        train(recipe(tmp_path, f"stages: {stages}"), "--out", tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("name", shipped_recipes())
def test_a_shipped_recipe_is_sound_and_needs_no_network_but_its_own(name, tmp_path):
    stages = Stages(shipped_recipes()[name], tmp_path)
    stages.check()
    sources = [source for stage in stages.recipe.stages for source in stage.sources]
    assert not [source for source in sources if source.endswith((".onnx", ".npz"))], json.dumps(sources)


@pytest.mark.parametrize("name", shipped_recipes())
def test_every_shipped_network_names_its_recipe_and_the_last_stage_that_gives_it(name, tmp_path):
    path = shipped_recipes()[name]
    stages = Stages(path, tmp_path)
    makers = {
        file.name: (path.name, stage.name)
        for stage in stages.recipe.stages
        for skill, file in stages.files_of(stage).items()
        if stage.gives is None or skill in stage.gives
    }
    notes = {file.name: dict(read_network(file).notes) for file in path.parent.parent.glob("policies/*.onnx")}
    assert {file: (each.get("recipe"), each.get("stage")) for file, each in notes.items()} == makers
