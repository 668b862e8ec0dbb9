"""Between PyTorch and the networks that players run, and from those to ONNX files."""

from pathlib import Path

import numpy as np
import torch
from onnx import TensorProto, helper, numpy_helper

from agents.neural.network import Activation, Layer, Network
from agents.neural.signature import Signature
from basics.files import write_atomically

_OPSET, _IR_VERSION = 17, 8


def from_torch(module: torch.nn.Sequential, signature: Signature, **notes: object) -> Network:
    """`module` is linear layers with a ReLU between each two."""
    linears = [part for part in module if isinstance(part, torch.nn.Linear)]
    layers = [Layer(part.weight.detach().numpy(), part.bias.detach().numpy(), Activation.Relu) for part in linears]
    layers[-1] = layers[-1]._replace(activation=Activation.Identity)
    notes = {"skill": signature.skill, "version": signature.version, **notes}
    return Network.of(layers, {key: str(value) for key, value in notes.items()})


def to_torch(network: Network, module: torch.nn.Sequential) -> None:
    """Give `module`, which has the same layers, the network's weights."""
    linears = [part for part in module if isinstance(part, torch.nn.Linear)]
    for part, layer in zip(linears, network.layers, strict=True):
        part.load_state_dict({"weight": torch.tensor(layer.weights), "bias": torch.tensor(layer.biases)})


def write_onnx(network: Network, path: Path) -> None:
    nodes, tensors, flowing = [], [], "inputs"
    for number, layer in enumerate(network.layers):
        names = [f"weights{number}", f"biases{number}"]
        tensors += map(numpy_helper.from_array, (np.float32(layer.weights), np.float32(layer.biases)), names)
        nodes.append(helper.make_node("Gemm", [flowing, *names], [f"sums{number}"], transB=1))
        flowing = "outputs" if number == len(network.shapes) - 1 else f"layer{number}"
        nodes.append(helper.make_node(layer.activation.name, [f"sums{number}"], [flowing]))
    inputs = helper.make_tensor_value_info("inputs", TensorProto.FLOAT, ["batch", network.inputs])
    outputs = helper.make_tensor_value_info("outputs", TensorProto.FLOAT, ["batch", network.outputs])
    graph = helper.make_graph(nodes, "network", [inputs], [outputs], tensors)
    opsets = [helper.make_opsetid("", _OPSET)]
    model = helper.make_model(graph, producer_name="eleven", ir_version=_IR_VERSION, opset_imports=opsets)
    helper.set_model_props(model, dict(network.notes))
    write_atomically(path, model.SerializeToString())
