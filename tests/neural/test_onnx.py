import pickle
import re
import subprocess
import sys
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import onnx
import pytest
import torch
from gymnasium.wrappers import RescaleAction
from hypothesis import given
from hypothesis import strategies as st
from onnx import TensorProto, helper, numpy_helper
from onnx.reference import ReferenceEvaluator
from stable_baselines3 import PPO, SAC
from torch import nn

from agents.nao.skills.run import RUN
from agents.neural.backpropagation import learn
from agents.neural.loading import MAX_BYTES, load_network
from agents.neural.network import Activation, Layer, Network
from agents.neural.onnx_reader import read_onnx
from agents.neural.signature import Signature
from basics.errors import UserError
from basics.shipped import SHIPPED_CONFIG
from lab.learning.environments import SkillEnv
from lab.learning.onnx_writer import write_onnx
from lab.learning.task import Task

TOY = Signature("toy", 5, 3)
ROWS = np.random.default_rng(0).normal(size=(20, 5)).astype(np.float32)
SHIPPED_RUN = SHIPPED_CONFIG / "policies" / "run-type1.onnx"


class Normalise(nn.Module):
    def forward(self, x):
        return 2 * (x - torch.arange(5.0)) / torch.arange(1.0, 6.0) + 0.5


def exported(module, path, example=(1, 5)):
    with warnings.catch_warnings(action="ignore"):
        torch.onnx.export(module, (torch.zeros(example),), path, dynamo=False)
    return path


def small_model(nodes=None, weights=None):
    nodes = nodes or [helper.make_node("MatMul", ["x", "w"], ["y"])]
    weights = numpy_helper.from_array(np.ones((5, 3), np.float32) if weights is None else weights, "w")
    x, y = (helper.make_tensor_value_info(name, TensorProto.FLOAT, [1, size]) for name, size in (("x", 5), ("y", 3)))
    return helper.make_model(helper.make_graph(nodes, "toy", [x], [y], [weights]))


@pytest.mark.parametrize(
    "activation", [nn.ReLU, nn.ELU, nn.Tanh, nn.Sigmoid, nn.SiLU, nn.LeakyReLU, nn.ReLU6, nn.Hardtanh]
)
@pytest.mark.parametrize("example", [(1, 5), (5,)])
def test_a_network_that_pytorch_exported_gives_pytorchs_outputs(tmp_path, activation, example):
    torch.manual_seed(1)
    layers = Normalise(), nn.Linear(5, 9), activation(), nn.Linear(9, 7, bias=False), nn.Linear(7, 3), activation()
    module = nn.Sequential(*layers, nn.Tanh())
    network = load_network(exported(module, tmp_path / "toy.onnx", example), TOY)
    assert network(ROWS) == pytest.approx(module(torch.tensor(ROWS)).numpy(force=True), abs=1e-5)


class Clamp(nn.Module):
    def forward(self, x):
        return x.clamp(min=-0.3).clamp(-torch.arange(5.0), torch.arange(5.0))


def test_clamps_and_layer_normalisation_give_pytorchs_outputs(tmp_path):
    torch.manual_seed(1)
    module = nn.Sequential(Clamp(), nn.Linear(5, 9), nn.LayerNorm(9, eps=0.1), nn.LeakyReLU(0.2), nn.Linear(9, 3))
    for parameter in module[2].parameters():
        nn.init.normal_(parameter)
    path = exported(module, tmp_path / "toy.onnx")
    assert load_network(path, TOY)(ROWS) == pytest.approx(module(torch.tensor(ROWS)).numpy(force=True), abs=1e-5)
    with pytest.raises(UserError, match="goes on learning"):
        load_network(path, TOY._replace(learns=True))


def manuals_code(containing):
    manual = (Path(__file__).parents[2] / "docs" / "networks.md").read_text()
    return next(code for code in re.findall(r"```python\n(.*?)```", manual, re.DOTALL) if containing in code)


class Idle(Task):
    signature = TOY

    def reset(self, chosen):
        pass

    def observe(self):
        return np.zeros((self.robots.count, TOY.inputs))

    def step(self, actions):
        return np.zeros(self.robots.count), np.zeros(self.robots.count, bool)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("bounds", [(-1, 1), (-0.5, 2)])
@pytest.mark.parametrize("learner", [PPO, partial(SAC, buffer_size=10)], ids=["PPO", "SAC"])
def test_the_manuals_export_plays_the_actions_of_stable_baselines_also_at_their_bounds(
    tmp_path, monkeypatch, learner, bounds
):
    monkeypatch.chdir(tmp_path)
    model = learner("MlpPolicy", RescaleAction(SkillEnv(Idle), *bounds), seed=1)
    if learner is PPO:
        nn.init.normal_(model.policy.action_net.weight, std=0.3)  # a new policy's actions are too small to be clipped
    exec(manuals_code("Deterministic"), {"model": model})
    observations = np.random.default_rng(1).normal(size=(2000, TOY.inputs)).astype(np.float32)
    expected = model.predict(observations, deterministic=True)[0]
    assert learner is not PPO or all((expected == bound).any() for bound in bounds)
    assert load_network(Path("balance.onnx"), TOY)(observations) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("constant", [{"value_float": 2.5}, {"value_floats": [1.0, -2.0, 3.0]}])
def test_constants_given_as_plain_floats_follow_the_standard(constant):
    nodes = [("Constant", [], ["c"]), ("MatMul", ["x", "w"], ["sums"]), ("Mul", ["c", "sums"], ["y"])]
    model = small_model([helper.make_node(*nodes[0], **constant), *(helper.make_node(*node) for node in nodes[1:])])
    expected = ReferenceEvaluator(model).run(None, {"x": ROWS})[0]
    assert read_onnx(model.SerializeToString())(ROWS) == pytest.approx(expected, abs=1e-5)


def test_gemm_options_and_listed_weights_follow_the_standard():
    node = helper.make_node("Gemm", ["x", "w", "b"], ["y"], alpha=0.5, beta=-2.0)
    model = small_model([node], ROWS[:5, :3].copy())
    model.graph.initializer.append(helper.make_tensor("b", TensorProto.FLOAT, [3], [1.0, 2.0, 3.0]))
    expected = ReferenceEvaluator(model).run(None, {"x": ROWS})[0]
    assert read_onnx(model.SerializeToString())(ROWS) == pytest.approx(expected, abs=1e-5)


def test_the_shipped_run_equals_pytorch_and_the_onnx_reference():
    model, rows = onnx.load(SHIPPED_RUN), np.random.default_rng(1).normal(size=(200, RUN.inputs)).astype(np.float32)
    onnx.checker.check_model(model, full_check=True)
    w0, b0, w1, b1, w2, b2 = (torch.tensor(numpy_helper.to_array(each)) for each in model.graph.initializer)
    expected = ((torch.tensor(rows) @ w0.T + b0).relu() @ w1.T + b1).relu() @ w2.T + b2
    outputs = load_network(SHIPPED_RUN, RUN, 1)(rows)
    assert outputs == pytest.approx(expected.numpy(), abs=1e-5)
    assert outputs == pytest.approx(ReferenceEvaluator(model).run(None, {"inputs": rows})[0], abs=1e-5)


def test_a_network_survives_writing_and_pickling(tmp_path):
    network = load_network(SHIPPED_RUN, RUN)
    write_onnx(network, tmp_path / "copy.onnx")
    assert load_network(tmp_path / "copy.onnx", RUN) == network == pickle.loads(pickle.dumps(network))


def with_notes(**notes):
    model = small_model()
    helper.set_model_props(model, notes)
    return model


def with_external_weights():
    model = small_model()
    model.graph.initializer[0].data_location = TensorProto.EXTERNAL
    return model


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "holds no ONNX graph"),
        (b"version: 1\n", "not in ONNX's format"),
        (pickle.dumps([1.0]), "pickle"),
        (small_model().SerializeToString()[:-20], "ends too early"),
        (bytes(MAX_BYTES + 1), "larger than the limit"),
        (small_model([helper.make_node("Conv", ["x", "w"], ["y"])]), "operator 'Conv' is not supported"),
        (small_model([helper.make_node("\x1b[2J", ["x", "w"], ["y"])]), r"x1b\[2J"),
        (small_model([helper.make_node("Add", ["x", "x"], ["y"])]), "plain chain"),
        (small_model([helper.make_node("Elu", ["x"], ["y"], alpha=0.5)]), "alpha"),
        (small_model([helper.make_node("Identity", ["x"], ["x"])] * 4097), "more than 4096 nodes"),
        (small_model([helper.make_node("Identity", ["y"], ["y"])]), "plain chain"),
        (small_model([helper.make_node("Relu", ["y"], ["y"])]), "more than 64 nodes"),
        (small_model(weights=np.ones((4, 3), np.float32)), "do not fit 5 values"),
        (small_model(weights=np.ones((5, 2), np.float32)), "5 inputs and 2 outputs, not 5 and 3"),
        (small_model(weights=np.ones((5, 1025), np.float32)), "1 to 1024"),
        (small_model(weights=np.full((5, 3), np.nan, np.float32)), "not finite"),
        (small_model(weights=np.ones((5, 3), np.float16)), "not 32-bit or 64-bit"),
        (with_external_weights(), "not a file inside its folder"),
        (with_notes(skill="run"), "skill run, not toy"),
        (with_notes(skill="toy", platform="mujoco"), "platform mujoco, not simspark"),
        (with_notes(version="2"), "version 2, not 1"),
        (with_notes(robot_type="3"), "robot type 3, not 1"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_the_reason(tmp_path, content, reason):
    path = tmp_path / "bad.onnx"
    path.write_bytes(content if isinstance(content, bytes) else content.SerializeToString())
    with pytest.raises(UserError, match=f"bad.onnx.*{reason}"):
        load_network(path, TOY, 1)


@given(st.lists(st.tuples(st.integers(0, 10_000), st.integers(0, 255)), min_size=1, max_size=3))
def test_a_damaged_file_is_refused_or_still_runs(damage):
    data = bytearray(small_model().SerializeToString())
    for place, byte in damage:
        data[place % len(data)] = byte
    try:
        network = read_onnx(bytes(data))
    except ValueError as error:
        assert str(error).isprintable()
    else:
        assert np.isfinite(network(np.zeros((1, network.inputs)))).all()


def test_back_propagation_takes_pytorchs_gradient_step():
    torch.manual_seed(2)
    kinds = {Activation.Elu: nn.ELU, Activation.Relu: nn.ReLU, Activation.Tanh: nn.Tanh, Activation.Sigmoid: nn.Sigmoid}
    module = nn.Sequential(*(part for kind in kinds.values() for part in (nn.Linear(5, 5), kind())), nn.Linear(5, 3))
    module, wanted = module.double(), np.array([0.3, -4.0, 2.5])
    pairs = zip(module[::2], [*kinds, Activation.Identity], strict=True)
    layers = [Layer(part.weight.numpy(force=True), part.bias.numpy(force=True), kind) for part, kind in pairs]
    packed = Network.of(layers, {}).pack(to_train=True)
    packed.values[:5] = ROWS[0]
    loss = learn(*packed, wanted, 0.1, np.zeros_like(packed.values))
    expected = nn.functional.huber_loss(module(torch.tensor(ROWS[0]).double()), torch.tensor(wanted), reduction="sum")
    expected.backward()
    torch.optim.SGD(module.parameters(), 0.1).step()
    assert loss == pytest.approx(expected.item())
    assert packed.parameters == pytest.approx(nn.utils.parameters_to_vector(module.parameters()).numpy(force=True))


def test_playing_imports_no_learning_library():
    code = "import sys, agents.player, team.settings.config as c; c.load_config(None); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "agents.nao.skills.run" in modules
    assert not {"torch", "onnx", "gymnasium", "stable_baselines3", "onnxruntime"} & set(modules)
