"""Networks from other trainers: graphs for onnxruntime, weights in another file, and networks of another robot."""

import os
import pickle
import subprocess
import sys

import numpy as np
import onnx
import pytest
from onnx import TensorProto, helper, numpy_helper
from onnx.helper import make_node
from onnx.reference import ReferenceEvaluator

from agents.neural.graph import Graph
from agents.neural.loading import load_any_network, load_network, trained_for_another_robot
from agents.neural.network import Layer, Network
from agents.neural.signature import Signature
from agents.neural.weight_files import with_weight_files
from basics.errors import UserError
from team.recording.configuration import describe_config, restore_config
from team.settings.config import load_config

TOY = Signature("toy", 6, 3)
ROWS = np.random.default_rng(0).normal(size=(20, 6)).astype(np.float32)
FRONT = [make_node("Sub", ["x", "mean"], ["centred"]), make_node("Gemm", ["centred", "w1"], ["hidden"])]
DENSE = [*FRONT, make_node("Elu", ["hidden"], ["active"]), make_node("Gemm", ["active", "w2"], ["y"])]
RESIDUAL = [
    *FRONT,
    make_node("Softplus", ["hidden"], ["active"]),
    make_node("Add", ["active", "x"], ["sum"]),
    make_node("Gemm", ["sum", "w2"], ["y"]),
]


def model_of(nodes, input_shape=(1, 6), outputs=3, opset=17, **constants):
    width, random = int(np.prod(input_shape[1:])), np.random.default_rng(1)
    shapes = {"mean": (width,), "w1": (width, width), "w2": (width, outputs)}
    weights = {name: random.normal(size=shape).astype(np.float32) for name, shape in shapes.items()}
    tensors = [numpy_helper.from_array(np.array(value), name) for name, value in (weights | constants).items()]
    x = helper.make_tensor_value_info("x", TensorProto.FLOAT, input_shape)
    y = helper.make_tensor_value_info("y", TensorProto.FLOAT, None)
    graph = helper.make_graph(nodes, "toy", [x], [y], tensors)
    return helper.make_model(graph, opset_imports=[helper.make_opsetid("", opset)], ir_version=8)


def saved(model, path, weight_file=None):
    copy = onnx.load_from_string(model.SerializeToString())  # saving takes the weights out of the model
    onnx.save(copy, path, save_as_external_data=bool(weight_file), location=weight_file, size_threshold=0)
    return path


def by_the_standard(model, shape=(1, 6)):
    evaluator = ReferenceEvaluator(model)
    return np.array([evaluator.run(None, {"x": row.reshape(shape)})[0].ravel() for row in ROWS])


@pytest.mark.parametrize("weight_file", [None, "toy.onnx.data"])
@pytest.mark.parametrize(("nodes", "kind"), [(DENSE, Network), (RESIDUAL, Graph)])
def test_any_graph_gives_the_standards_outputs_also_after_pickling(tmp_path, nodes, kind, weight_file):
    model = model_of(nodes, ("batch", 6))
    helper.set_model_props(model, {"run_speed": "1.5"})
    network = load_any_network(saved(model, tmp_path / "toy.onnx", weight_file), TOY)
    assert (type(network), network.inputs, network.outputs, network.notes) == (kind, 6, 3, (("run_speed", "1.5"),))
    assert network(ROWS) == pytest.approx(by_the_standard(model), abs=1e-4)
    for path in tmp_path.iterdir():
        path.unlink()
    copy = pickle.loads(pickle.dumps(network))
    assert copy == network
    assert np.array_equal(copy(ROWS[7:8]), network(ROWS)[7:8])


@pytest.mark.parametrize("outputs", [["y", "rest"], ["rest", "y"]])
@pytest.mark.parametrize(
    ("opset", "inputs", "attributes"), [(11, [], {}), (11, [], {"split": [2, 4]}), (13, ["sizes"], {})]
)
def test_a_policy_that_is_split_into_means_and_deviations_is_a_dense_chain(
    tmp_path, outputs, opset, inputs, attributes
):
    split = make_node("Split", ["hidden", *inputs], outputs, axis=-1, **attributes)
    model = model_of([*FRONT, split], opset=opset, sizes=[1, 5])
    expected = by_the_standard(model)
    network = load_network(saved(model, tmp_path / "toy.onnx"), TOY._replace(outputs=expected.shape[1]))
    assert network(ROWS) == pytest.approx(expected, abs=1e-4)


def test_a_split_across_a_table_and_a_table_of_inputs_are_left_to_onnxruntime(tmp_path):
    pairs = [make_node("Reshape", ["hidden", "shape"], ["pairs"]), make_node("Split", ["pairs"], ["y", "z"], axis=-1)]
    model = model_of([*FRONT, *pairs], shape=[1, 3, 2])
    assert load_any_network(saved(model, tmp_path / "a.onnx"), TOY)(ROWS) == pytest.approx(by_the_standard(model), 1e-4)
    history = model_of([make_node("ReduceMax", ["x"], ["y"], axes=[1])], ("batch", 2, 3))
    outputs = load_any_network(saved(history, tmp_path / "b.onnx"), TOY)(ROWS)
    assert outputs == pytest.approx(np.maximum(ROWS[:, :3], ROWS[:, 3:]))


def branching_to(node):
    result = helper.make_tensor_value_info(node.output[0], TensorProto.FLOAT, None)
    branch = helper.make_graph([node], "branch", [], [result])
    return model_of([make_node("If", ["yes"], ["y"], then_branch=branch, else_branch=branch)], yes=True)


def external_constant():
    tensor = TensorProto(data_type=TensorProto.FLOAT, dims=[3], data_location=TensorProto.EXTERNAL)
    tensor.external_data.add(key="location", value="weights.data")
    return make_node("Constant", [], ["z"], value=tensor)


@pytest.mark.parametrize(
    ("model", "reason"),
    [
        (model_of([make_node("RandomNormalLike", ["x"], ["y"])]), "Export the policy's deterministic actions"),
        (branching_to(make_node("RandomUniformLike", ["x"], ["z"])), "draws random numbers"),
        (branching_to(external_constant()), "keeps weights in another file"),
        (model_of([make_node("Loop", ["x"], ["y"])]), "might not end"),
        (model_of([make_node("Teleport", ["x"], ["y"])]), "onnxruntime cannot load it.*Teleport"),
        (model_of([make_node("Softplus", ["x"], ["y"])], (1, 0)), "fixed size"),
        (model_of(RESIDUAL, mean=np.full(6, np.nan, np.float32)), "not finite"),
        (model_of(RESIDUAL, outputs=2), "6 inputs and 2 outputs, not 6 and 3.*adapter"),
        (model_of([make_node("Tile", ["x", "times"], ["y"])], times=[2**14, 2**12]), "onnxruntime cannot run it"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_graph_that_cannot_play_is_refused_with_the_reason(tmp_path, model, reason):
    path = tmp_path / "bad.onnx"
    path.write_bytes(model.SerializeToString())
    with pytest.raises(UserError, match=f"bad.onnx.*{reason}"):
        load_any_network(path, TOY)


LOAD = """
import os, sys, numpy
from pathlib import Path
from agents.neural.loading import Signature, load_any_network
threads = lambda: len(os.listdir("/proc/self/task"))
before = threads()
load_any_network(Path(sys.argv[1]), Signature("toy", 6, 3))(numpy.zeros((1, 6)))
print(threads() - before)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it counts threads in /proc")
def test_onnxruntime_starts_no_thread(tmp_path):
    path = saved(model_of(RESIDUAL), tmp_path / "toy.onnx")
    environment = {name: value for name, value in os.environ.items() if name != "ORT_DISABLE_TELEMETRY"}
    assert subprocess.check_output([sys.executable, "-c", LOAD, path], text=True, env=environment) == "0\n"


def test_without_onnxruntime_the_message_names_the_operator_and_the_extra(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "onnxruntime", None)
    path = saved(model_of([make_node("Softsign", ["x"], ["y"])]), tmp_path / "toy.onnx")
    with pytest.raises(UserError, match=r"(?s)toy.onnx.*'Softsign'.*onnxruntime must run it.*\[onnxruntime\]"):
        load_any_network(path, TOY)
    assert load_any_network(saved(model_of(DENSE), tmp_path / "dense.onnx", "dense.data"), TOY).outputs == 3


@pytest.mark.parametrize("nodes", [DENSE, RESIDUAL])
@pytest.mark.parametrize("name", ["../weights.data", "ABSOLUTE", "link.data"])
def test_a_weight_file_outside_the_networks_folder_is_neither_read_nor_listed(tmp_path, nodes, name):
    model = onnx.load(saved(model_of(nodes), tmp_path / "toy.onnx", "weights.data"), load_external_data=False)
    path = tmp_path / "team" / "toy.onnx"
    path.parent.mkdir()
    (path.parent / "link.data").symlink_to(tmp_path / "weights.data")
    for tensor in model.graph.initializer:
        tensor.external_data[0].value = name.replace("ABSOLUTE", str(tmp_path / "weights.data"))
    path.write_bytes(model.SerializeToString())
    with pytest.raises(UserError, match="not a file inside its folder"):
        load_any_network(path, TOY)
    assert with_weight_files([path]) == [path]


def test_a_weight_file_that_changes_is_read_again_and_one_that_is_short_or_missing_is_named(tmp_path):
    path, weights = saved(model_of(DENSE), tmp_path / "toy.onnx", "toy.data"), tmp_path / "toy.data"
    assert load_network(path, TOY)(ROWS).any()
    weights.write_bytes(bytes(weights.stat().st_size))
    assert not load_network(path, TOY)(ROWS).any()
    weights.write_bytes(bytes(30))
    with pytest.raises(UserError, match=r"'toy\.data' does not hold all of its weights"):
        load_network(path, TOY)
    weights.unlink()
    with pytest.raises(UserError, match=r"toy\.data: No such file"):
        load_network(path, TOY)
    assert with_weight_files([path]) == [path, weights]


def test_a_weight_file_is_among_the_configurations_files_and_in_its_recording(tmp_path):
    saved(model_of(DENSE, (1, 54), 13), tmp_path / "walk.onnx", "walk.onnx.data")
    (tmp_path / "team.yaml").write_text("platform: mujoco\nskills: {walk: walk.onnx}\n")
    config = load_config(tmp_path)
    assert tmp_path / "walk.onnx.data" in config.files()
    recorded = describe_config(0.0, 0, config)
    (tmp_path / "walk.onnx.data").unlink()
    restore_config(recorded)  # it raises if the weights are missing or damaged


@pytest.mark.parametrize(
    ("notes", "platform", "types", "words"),
    [
        ({}, "mujoco", [0], None),
        ({"skill": "a", "platform": "simspark", "robot_type": "1"}, "simspark", [1], None),
        ({"skill": "a", "platform": "simspark"}, "mujoco", [0], None),  # a T1's task with the default signature
        ({"skill": "a", "platform": "simspark", "robot_type": "1"}, "mujoco", [0], "(the NAO), but plays on"),
        ({"skill": "a", "platform": "mujoco", "robot_type": "1"}, "mujoco", [0], "(the NAO), but plays on"),
        ({"skill": "a", "platform": "mujoco"}, "simspark", [1], "(the T1), but plays on"),
        ({"skill": "a", "robot_type": "1"}, "simspark", [0, 1, 3], "robot type 1, but type 0 and 3"),
    ],
)
def test_a_network_of_another_robot_is_named_as_such(notes, platform, types, words):
    remark = trained_for_another_robot(Network.of([Layer(np.eye(1), np.zeros(1))], notes), platform, types)
    assert remark is None if words is None else words in remark


TACTIC = """
from eleven.api import Signature, Skill, Tactic

class Toy(Skill):
    file, signature = "toy.onnx", Signature("toy", 6, 3)

class Mine(Tactic):
    skills = {"toy": Toy}

TACTIC = Mine
"""


def test_a_tactic_that_plays_a_naos_network_on_the_t1_loads_with_a_warning(tmp_path, capsys):
    model = model_of(DENSE)
    helper.set_model_props(model, TOY.notes | {"robot_type": "1"})
    saved(model, tmp_path / "toy.onnx", "toy.data")
    (tmp_path / "mine.py").write_text(TACTIC)
    (tmp_path / "team.yaml").write_text("platform: mujoco\ntactics: {module: mine.py}\n")
    assert "toy.data" in [path.name for path in load_config(tmp_path).files()]
    assert "'toy' may not work: it was trained for platform simspark (the NAO)" in capsys.readouterr().err
