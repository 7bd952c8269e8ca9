"""The graph and the sums over tokens, each against a plain calculation on a toy model."""

import numpy as np
import pytest
from scipy.special import expit, softmax

from decoding.progress import unreported
from speller.language.alphabets import LANGUAGES
from speller.language.neural import characters
from speller.language.neural.conversion import Architecture, convert
from speller.language.neural.network import Network
from tests.neural_model import TOKENS, TOY, write_toy_model

ENGLISH = LANGUAGES["en"]


@pytest.fixture(scope="module")
def toy(tmp_path_factory):
    folder = tmp_path_factory.mktemp("toy") / "model"
    weights = write_toy_model(folder)
    architecture = Architecture.model_validate_json((folder / "config.json").read_text())
    convert(architecture, folder / "model.safetensors", folder / "graph.onnx", unreported)
    return folder, weights


def llama(weights, tokens):
    """The next token's probabilities, in full precision and with nothing kept."""

    def normed(x, name):
        return x / np.sqrt((x**2).mean(-1, keepdims=True) + 1e-5) * weights[name]

    def rotated(x):
        angles = np.arange(len(tokens))[:, None] * TOY["rope_theta"] ** (-np.arange(8) / 8)
        turned = (x[..., :8] + 1j * x[..., 8:]) * np.exp(1j * angles)
        return np.concatenate([turned.real, turned.imag], -1)

    x = weights["embed_tokens"][list(tokens)]
    for layer in (f"layers.{n}" for n in range(TOY["num_hidden_layers"])):
        h = normed(x, f"{layer}.input_layernorm")
        q, k, v = (
            (h @ weights[f"{layer}.self_attn.{n}_proj"].T).reshape(len(x), -1, 16).swapaxes(0, 1)
            for n in "qkv"
        )
        scores = rotated(q) @ rotated(k).repeat(2, 0).swapaxes(1, 2) / 4
        attention = softmax(np.where(np.tri(len(x)), scores, -np.inf), -1)
        joined = (attention @ v.repeat(2, 0)).swapaxes(0, 1).reshape(len(x), -1)
        x = x + joined @ weights[f"{layer}.self_attn.o_proj"].T
        h = normed(x, f"{layer}.post_attention_layernorm")
        gate, up = (h @ weights[f"{layer}.mlp.{n}_proj"].T for n in ("gate", "up"))
        x = x + (gate * expit(gate) * up) @ weights[f"{layer}.mlp.down_proj"].T
    return softmax(normed(x[-1], "norm") @ weights["embed_tokens"].T)


def test_rows_that_share_a_pass_and_a_prompt_get_the_published_models_probabilities(toy):
    folder, weights = toy
    network = Network(folder / "graph.onnx")
    for prompt in [(5, 6, 7, 8), (5, 6, 9), (5, 6), tuple(range(30))]:
        network.read_prompt(prompt)
        for rows in [[(1,), (2, 3)], [(1, 4), (2, 3, 4), (2, 9)], [tuple(range(40))], [(2, 3)]]:
            for row, found in zip(rows, network.following(rows), strict=True):
                assert np.abs(found - llama(weights, prompt + row)).sum() < 0.1  # of 8 bits


def test_a_characters_probability_sums_every_way_to_cut_the_word_into_tokens(toy, monkeypatch):
    monkeypatch.setattr(characters, "_LEAST_PATH", 0.0)
    folder, _ = toy
    model = characters.CharacterModel(
        Network(folder / "graph.onnx"), folder / "tokenizer.json", ENGLISH
    )
    model.read_prompt("B:")
    network, pieces = Network(folder / "graph.onnx"), [t.replace("Ġ", " ") for t in TOKENS]
    network.read_prompt((TOKENS.index("B"),))

    pieces = [piece.lower() if piece.isascii() else piece for piece in pieces]
    opening = (TOKENS.index(":"),)

    def begins(text, row):
        total = 0.0
        for piece, probability in zip(pieces, network.following([row])[0], strict=True):
            if piece.startswith(text):
                total += probability
            elif text.startswith(piece):
                token = TOKENS.index(piece.replace(" ", "Ġ"))
                total += probability * begins(text[len(piece) :], (*row, token))
        return total

    for text in ("t", "th", "the"):
        found = model.estimate(text).spelling[:26]
        expected = np.array([begins(f" {text}{letter}", opening) for letter in ENGLISH.letters])
        assert found / found.sum() == pytest.approx(expected / expected.sum(), rel=0.05)
