"""From a network to an ONNX file."""

from pathlib import Path

import numpy as np
from onnx import TensorProto, helper, numpy_helper

from agents.neural.network import Network
from basics.files import write_atomically

_OPSET, _IR_VERSION = 17, 8


def write_onnx(network: Network, path: Path) -> None:
    nodes, tensors, flowing = [], list[TensorProto](), "inputs"
    for number, layer in enumerate(network.layers):
        names = [f"weights{number}", f"biases{number}"]
        tensors += map(numpy_helper.from_array, (part.astype(np.float32) for part in layer[:2]), names)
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
