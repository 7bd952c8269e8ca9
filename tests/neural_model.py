"""Neural models for the tests: `python -m tests.neural_model FOLDER` downloads the real one."""

import json
import sys
from pathlib import Path

import numpy as np
from safetensors.numpy import save_file

from decoding.progress import unreported
from speller.language.neural import installation

TOY = {
    "model_type": "llama",
    "hidden_act": "silu",
    "tie_word_embeddings": True,
    "hidden_size": 64,
    "intermediate_size": 128,
    "num_attention_heads": 4,
    "num_key_value_heads": 2,
    "num_hidden_layers": 2,
    "rms_norm_eps": 1e-5,
    "rope_theta": 100.0,
}
MERGES = [["Ġ", "t"], ["h", "e"], ["Ġt", "he"], ["Ġ", "T"], ["e", "a"]]  # Ġ is a space
TOKENS = [*map(chr, [*range(33, 127), *range(161, 173), *range(174, 324)]), *map("".join, MERGES)]


def write_toy_model(folder):
    """A tiny model with random weights, laid out as a published one. Gives the weights."""
    rng, width, inner = np.random.default_rng(0), TOY["hidden_size"], TOY["intermediate_size"]
    shapes = {"embed_tokens": (len(TOKENS), width), "norm": (width,)}
    for layer in range(TOY["num_hidden_layers"]):
        parts = {
            "input_layernorm": (width,),
            "post_attention_layernorm": (width,),
            **{f"self_attn.{name}_proj": (width, width) for name in "qo"},
            **{f"self_attn.{name}_proj": (width // 2, width) for name in "kv"},
            **{f"mlp.{name}_proj": (inner, width) for name in ("gate", "up")},
            "mlp.down_proj": (width, inner),
        }
        shapes |= {f"layers.{layer}.{name}": shape for name, shape in parts.items()}
    weights = {
        name: rng.normal(len(shape) == 1, 0.15, shape).astype(np.float32)
        for name, shape in shapes.items()
    }
    folder.mkdir(parents=True)
    save_file({f"model.{k}.weight": v for k, v in weights.items()}, folder / "model.safetensors")
    (folder / "config.json").write_text(json.dumps(TOY | {"vocab_size": len(TOKENS)}))
    by_bytes = {"type": "ByteLevel", "add_prefix_space": False, "trim_offsets": True}
    tokenizer = {
        "version": "1.0",
        "added_tokens": [],
        "pre_tokenizer": by_bytes,
        "decoder": by_bytes,
        "model": {"type": "BPE", "vocab": {t: n for n, t in enumerate(TOKENS)}, "merges": MERGES},
    }
    (folder / "tokenizer.json").write_text(json.dumps(tokenizer))
    return weights


if __name__ == "__main__":
    installation.download(Path(sys.argv[1]), unreported)
