"""From the published weights of a Llama model to an ONNX graph with 8-bit weights.

Only numbers are read, never code. The graph takes the attention mask as an input, so one pass can
serve a whole tree of continuations. `network.py` runs it.
"""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Literal

import ml_dtypes  # noqa: F401  It gives NumPy the bfloat16 that the weights are stored in.
import numpy as np
import onnx
from numpy.typing import NDArray
from pydantic import BaseModel, Field
from safetensors import safe_open

from decoding.progress import Progress

Weights = NDArray[np.float32]

BLOCK = 64  # weights that share one scale


class Architecture(BaseModel):
    """The fields of a model's `config.json`, with the values that the graph can follow."""

    model_type: Literal["llama"]
    hidden_act: Literal["silu"]
    attention_bias: Literal[False] = False
    mlp_bias: Literal[False] = False
    rope_scaling: None = None
    tie_word_embeddings: Literal[True]
    hidden_size: int = Field(gt=0, multiple_of=BLOCK)
    intermediate_size: int = Field(gt=0, multiple_of=BLOCK)
    num_attention_heads: int = Field(gt=0, le=64)
    num_key_value_heads: int = Field(gt=0, le=64)
    num_hidden_layers: int = Field(gt=0, le=64)
    vocab_size: int = Field(gt=0)
    rms_norm_eps: float = Field(gt=0, lt=1)
    rope_theta: float = Field(gt=1)

    @property
    def head_size(self) -> int:
        """The length of one attention head's vectors."""
        return self.hidden_size // self.num_attention_heads


# In ONNX's text syntax. @ stands for the layer's number, and {name} for a projection.
_START = """
    embedded = Gather(embedding, tokens)
    state0 = Cast<to = 1>(embedded)
    angles = Mul(positions, frequencies)
    cos = Cos(angles)
    sin = Sin(angles)
"""
_LAYER = """
    normal@ = {norm}(state@, attention_norm@)
    qkv@ = {qkv}(normal@, qkv_weights@, qkv_scales@)
    by_token@ = Reshape(qkv@, by_head)
    heads@ = Transpose<perm = [1, 0, 2]>(by_token@)
    qk@, new_values@ = Split<axis = 0>(heads@, before_values)

    swapped@ = MatMul(qk@, quarter_turn)
    along@ = Mul(qk@, cos)
    across@ = Mul(swapped@, sin)
    rotated@ = Add(along@, across@)
    q@, new_keys@ = Split<axis = 0>(rotated@, before_keys)

    grouped@ = Reshape(q@, by_group)
    old_scores@ = {scores}(grouped@, keys@)
    new_scores@ = {scores}(grouped@, new_keys@)
    scores@ = Concat<axis = 2>(old_scores@, new_scores@)
    masked@ = Add(scores@, mask)
    attention@ = Softmax(masked@)
    to_old@, to_new@ = Split<axis = 2>(attention@, old_and_new)
    from_old@ = MatMul(to_old@, values@)
    from_new@ = MatMul(to_new@, new_values@)
    gathered@ = Add(from_old@, from_new@)
    ungrouped@ = Reshape(gathered@, by_query)
    ordered@ = Transpose<perm = [1, 0, 2]>(ungrouped@)
    joined@ = Reshape(ordered@, flat)
    attended@ = {out}(joined@, out_weights@, out_scales@)
    middle@ = Add(state@, attended@)

    again@ = {norm}(middle@, mlp_norm@)
    gate@ = {gate}(again@, gate_weights@, gate_scales@)
    up@ = {up}(again@, up_weights@, up_scales@)
    opening@ = Sigmoid(gate@)
    silu@ = Mul(gate@, opening@)
    gated@ = Mul(silu@, up@)
    down@ = {down}(gated@, down_weights@, down_scales@)
    state{next} = Add(middle@, down@)
"""
_END = """
    chosen = Gather(state{layers}, wanted)
    final = {norm}(chosen, final_norm)
    logits = {head}(final, head_weights, head_scales)
    probabilities = Softmax(logits)
"""


def convert(architecture: Architecture, weights: Path, graph: Path, progress: Progress) -> None:
    """Write the graph. Its weights go beside it, in a file that ends in `.data`."""
    model = onnx.parser.parse_model(_graph_text(architecture))
    group_size = architecture.num_attention_heads // architecture.num_key_value_heads
    onnx.helper.set_model_props(model, {"group_size": str(group_size)})
    with safe_open(weights, framework="np") as stored:
        for name, value in _tensors(architecture, stored.get_tensor, progress):
            model.graph.initializer.append(onnx.numpy_helper.from_array(value, name))
    onnx.save_model(model, graph, save_as_external_data=True, location=f"{graph.name}.data")


def _projections(shape: Architecture) -> dict[str, tuple[int, int]]:
    """The outputs and inputs of each matrix."""
    width, inner = shape.hidden_size, shape.intermediate_size
    return {
        "qkv": (width + 2 * shape.num_key_value_heads * shape.head_size, width),
        "out": (width, width),
        "gate": (inner, width),
        "up": (inner, width),
        "down": (width, inner),
        "head": (shape.vocab_size, width),
    }


def _graph_text(shape: Architecture) -> str:
    # Accuracy level 4 rounds the activations to 8 bits too, block by block.
    operators = {
        name: f"com.microsoft.MatMulNBits<N = {outputs}, K = {inputs}, bits = 8, "
        f"block_size = {BLOCK}, accuracy_level = 4>"
        for name, (outputs, inputs) in _projections(shape).items()
    }
    operators["norm"] = f"RMSNormalization<epsilon = {shape.rms_norm_eps:.12f}>"
    operators["scores"] = f"com.microsoft.FusedMatMul<transB = 1, alpha = {shape.head_size**-0.5}>"
    layers = range(shape.num_hidden_layers)
    past = f"float[{shape.num_key_value_heads}, old, {shape.head_size}]"
    new = past.replace("old", "new")
    return f"""
        <ir_version: 11, opset_import: ["": 23, "com.microsoft": 1]>
        llama (
            int64[new] tokens, float[new, 1] positions, float[rows, all] mask,
            int64[2] old_and_new, int64[asked] wanted,
            {", ".join(f"{past} keys{n}, {past} values{n}" for n in layers)}
        ) => (
            float[asked, {shape.vocab_size}] probabilities,
            {", ".join(f"{new} new_keys{n}, {new} new_values{n}" for n in layers)}
        ) {{
            {_START}
            {"".join(_LAYER.format(next=n + 1, **operators).replace("@", str(n)) for n in layers)}
            {_END.format(layers=len(layers), **operators)}
        }}"""


def _tensors(
    shape: Architecture, stored: Callable[[str], NDArray[np.generic]], progress: Progress
) -> Iterator[tuple[str, NDArray[np.generic]]]:
    def read(*names: str) -> Weights:
        return np.concatenate([stored(f"model.{name}.weight") for name in names]).astype(np.float32)

    sizes = _projections(shape)
    yield from _constants(shape).items()
    embedding = read("embed_tokens")
    yield "embedding", embedding.astype(np.float16)
    yield "final_norm", read("norm")
    yield from zip(
        ("head_weights", "head_scales"), _quantise(embedding, sizes["head"]), strict=True
    )
    for n in range(shape.num_hidden_layers):
        progress(n, shape.num_hidden_layers)
        yield f"attention_norm{n}", read(f"layers.{n}.input_layernorm")
        yield f"mlp_norm{n}", read(f"layers.{n}.post_attention_layernorm")
        matrices = {
            "qkv": read(*(f"layers.{n}.self_attn.{part}_proj" for part in "qkv")),
            "out": read(f"layers.{n}.self_attn.o_proj"),
            **{name: read(f"layers.{n}.mlp.{name}_proj") for name in ("gate", "up", "down")},
        }
        for name, matrix in matrices.items():
            names = f"{name}_weights{n}", f"{name}_scales{n}"
            yield from zip(names, _quantise(matrix, sizes[name]), strict=True)


def _constants(shape: Architecture) -> dict[str, NDArray[np.generic]]:
    queries, groups, size = shape.num_attention_heads, shape.num_key_value_heads, shape.head_size
    shapes = {
        "by_head": [-1, queries + 2 * groups, size],
        "before_values": [queries + groups, groups],
        "before_keys": [queries, groups],
        "by_group": [groups, -1, size],
        "by_query": [queries, -1, size],
        "flat": [-1, shape.hidden_size],
    }
    # Rotary position embedding (Su et al. 2021) turns the pairs (x[i], x[i + size / 2]).
    frequencies = np.tile(shape.rope_theta ** (-np.arange(0, size, 2) / size), 2)
    quarter_turn = np.eye(size, k=size // 2) - np.eye(size, k=-size // 2)
    return {
        **{name: np.array(value, dtype=np.int64) for name, value in shapes.items()},
        "frequencies": frequencies.astype(np.float32),
        "quarter_turn": quarter_turn.astype(np.float32),
    }


def _quantise(matrix: Weights, size: tuple[int, int]) -> tuple[NDArray[np.uint8], Weights]:
    """Each block as levels and a scale: weight ≈ (level - 128) × scale."""
    if matrix.shape != size or not np.isfinite(matrix).all():
        raise ValueError("the weights do not fit the configuration")
    blocks = matrix.reshape(len(matrix), -1, BLOCK)
    scales = np.maximum(np.abs(blocks).max(axis=2), 1e-20) / 127
    return (np.rint(blocks / scales[..., None]) + 128).astype(np.uint8), scales
