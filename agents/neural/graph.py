"""A network of any shape, which onnxruntime runs. It serves the graphs that are no chain of dense layers."""

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from types import ModuleType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from agents.neural.onnx_file import OnnxFile
from basics import extras
from basics.arrays import Floats
from basics.errors import printable

EXTRA = "onnxruntime"
MAX_INPUTS = 16_384
MAX_WORKING_BYTES = 256 * 2**20  # for the intermediate values of all graphs in a process

_RANDOM_OPERATORS = {
    "Bernoulli",
    "Multinomial",
    "RandomNormal",
    "RandomNormalLike",
    "RandomUniform",
    "RandomUniformLike",
}
_INPUT_TYPES = {"tensor(float)": np.float32, "tensor(double)": np.float64, "tensor(float16)": np.float16}


@dataclass(frozen=True)
class Graph:
    """An ONNX graph that onnxruntime runs.

    It is used like a `Network`, by `inputs`, `outputs`, `notes` and a call, but compiled kernels cannot run it. It
    keeps nothing from one call to the next, so players may share it. Making one raises `ValueError`, with the reason,
    for a graph that cannot play, and `UserError` if onnxruntime is not installed.
    """

    model: bytes = field(repr=False)  # the ONNX file
    weight_files: tuple[tuple[str, bytes], ...] = field(default=(), repr=False)  # each one's name and content
    inputs: int = field(init=False)
    outputs: int = field(init=False)
    notes: tuple[tuple[str, str], ...] = field(init=False)  # the file's metadata
    _session: "_Session" = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        file = OnnxFile(self.model)
        _check_operators(file.operators())
        session = _Session(self.model, dict(self.weight_files), file.input_shape)
        object.__setattr__(self, "_session", session)
        object.__setattr__(self, "inputs", math.prod(session.input_shape))
        object.__setattr__(self, "outputs", len(_try_out(session)))
        object.__setattr__(self, "notes", tuple(file.notes.items()))

    def __call__(self, rows: NDArray[np.floating]) -> Floats:
        """Return the outputs for each row of inputs. Rows run one by one, so none depends on the batch's size."""
        outputs = np.empty((len(rows), self.outputs))
        for row, output in zip(rows, outputs, strict=True):
            output[:] = self._session.run(row)
        return outputs

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the model without its session, which cannot be pickled.

        The copy opens its own session when it arrives, and not in a player's first cycle.
        """
        return Graph, (self.model, self.weight_files)


class _Session:
    """An onnxruntime session that computes a graph's first output, on the calling thread alone."""

    def __init__(self, model: bytes, weight_files: Mapping[str, bytes], declared_shape: tuple[int, ...]) -> None:
        self.input_shape = _shape_of_one_row(declared_shape)
        extras.require(EXTRA)
        runtime = _onnxruntime()
        options = runtime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        options.use_deterministic_compute = True
        options.log_severity_level = 4  # an error is raised, and need not be printed as well
        # Optimising would compute the graph's constants outside the limit on memory.
        options.graph_optimization_level = runtime.GraphOptimizationLevel.ORT_DISABLE_ALL
        options.add_session_config_entry("session.use_env_allocators", "1")
        if weight_files:
            contents = list(weight_files.values())
            options.add_external_initializers_from_files_in_memory(
                list(weight_files), contents, [len(content) for content in contents]
            )
        try:
            self._session = runtime.InferenceSession(model, options, ["CPUExecutionProvider"], enable_fallback=False)
        except Exception as error:  # onnxruntime's errors have no base class of their own
            raise ValueError(f"onnxruntime cannot load it: {_reason(error)}") from None
        first_input = self._session.get_inputs()[0]
        if first_input.type not in _INPUT_TYPES:
            raise ValueError(f"its input must hold floats, but is a {first_input.type}")
        self._input_name = first_input.name
        self._input_type = _INPUT_TYPES[first_input.type]
        self._output_names = [self._session.get_outputs()[0].name]

    def run(self, row: NDArray[np.floating]) -> Floats:
        inputs = np.asarray(row, self._input_type).reshape(self.input_shape)
        outputs = self._session.run(self._output_names, {self._input_name: inputs})
        return np.asarray(outputs[0], np.float64).ravel()


@cache
def _onnxruntime() -> ModuleType:
    os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")  # or it starts a thread that reports to its makers
    import onnxruntime as runtime

    memory = runtime.OrtMemoryInfo("Cpu", runtime.OrtAllocatorType.ORT_ARENA_ALLOCATOR, 0, runtime.OrtMemType.DEFAULT)
    runtime.create_and_register_allocator(memory, runtime.OrtArenaCfg({"max_mem": MAX_WORKING_BYTES}))
    module: ModuleType = runtime
    return module


def _check_operators(operators: set[str]) -> None:
    if random := sorted(operators & _RANDOM_OPERATORS):
        raise ValueError(f"its {random[0]} node draws random numbers. Export the policy's deterministic actions")
    if "Loop" in operators:
        raise ValueError("it has a Loop node, which might not end within a cycle")


def _shape_of_one_row(declared: tuple[int, ...]) -> tuple[int, ...]:
    """Return the input's shape for a batch of one. Only the batch's size, which comes first, may be left open."""
    shape = (declared[0] or 1, *declared[1:]) if len(declared) > 1 else declared
    if not shape or not 1 <= math.prod(shape) <= MAX_INPUTS:
        raise ValueError(f"its input must have a fixed size of 1 to {MAX_INPUTS}")
    return shape


def _try_out(session: _Session) -> Floats:
    """Return the outputs for made-up inputs. A graph that fails should do so now, and not in a match."""
    inputs = np.linspace(0.1, 0.5, math.prod(session.input_shape))
    try:
        first, second = session.run(inputs), session.run(inputs)
    except Exception as error:
        raise ValueError(f"onnxruntime cannot run it: {_reason(error)}") from None
    if not np.isfinite(first).all():
        raise ValueError("its outputs are not finite")
    if not np.array_equal(first, second):
        raise ValueError("it gives different outputs for the same inputs. Export it in evaluation mode")
    return first


def _reason(error: Exception) -> str:
    """Return the end of onnxruntime's message. Its beginning holds only codes and places in its own source."""
    return printable(str(error).strip()[-200:], 200).rstrip(".")
