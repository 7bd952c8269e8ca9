"""Runs the graph of `conversion.py` on ONNX Runtime: what follows each of many rows of tokens?"""

import os
from collections import OrderedDict
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

os.environ["ORT_DISABLE_TELEMETRY"] = "1"  # or it reports to its maker, from the import onwards

import onnxruntime

Tokens = tuple[int, ...]
Singles = NDArray[np.float32]

_SPARE_SLOTS = 16
_KEPT_TOKENS = 800  # of 46 kB each in SmolLM2-135M


class Network:
    """Keeps the attention keys and values of a prompt, and of the tokens lately put after it.

    So each token is read once, and all the new tokens of a call are read in one pass.
    """

    def __init__(self, graph: Path) -> None:
        onnxruntime.disable_telemetry_events()
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = 1  # the window and the decoder need a core too
        options.log_severity_level = 4
        self._session = onnxruntime.InferenceSession(graph, options, ["CPUExecutionProvider"])
        inputs = self._session.get_inputs()
        self._past_names = [each.name for each in inputs if each.name.startswith(("key", "value"))]
        groups, _, size = inputs[-1].shape
        self._queries_a_key = int(self._session.get_modelmeta().custom_metadata_map["group_size"])
        self._prompt: Tokens = ()
        # [keys and values of each layer, head, token, size]: the prompt, and then spare slots.
        self._past = np.zeros((len(self._past_names), groups, _SPARE_SLOTS, size), np.float32)
        self._kept: OrderedDict[Tokens, Singles] = OrderedDict()  # of each row's last token

    def read_prompt(self, prompt: Tokens) -> None:
        """Put `prompt` before all later rows. What it shares with the last is not read again."""
        if prompt == self._prompt:
            return
        pairs = enumerate(zip(prompt, self._prompt, strict=False))
        same = next((n for n, (a, b) in pairs if a != b), min(len(prompt), len(self._prompt)))
        self._prompt = prompt[:same]
        self._kept.clear()
        self._make_room(_SPARE_SLOTS)
        if rest := prompt[same:]:
            _, read = self._pass([], [rest[: n + 1] for n in range(len(rest))], [0])
            self._past = np.concatenate([self._past[:, :, :same], read], axis=2)
            self._prompt = prompt
            self._make_room(_SPARE_SLOTS)

    def following(self, rows: Sequence[Tokens]) -> Singles:
        """The probability of each token after the prompt and each row, as [row, token]."""
        beginnings = _beginnings(rows)
        new = [row for row in beginnings if row in rows or row not in self._kept]
        old = [row for row in beginnings if row not in new]
        probabilities, read = self._pass(old, new, [new.index(row) for row in rows])
        for place, row in enumerate(new):
            self._kept[row] = read[:, :, place].copy()
        for row in beginnings:
            self._kept.move_to_end(row)
        while len(self._kept) > _KEPT_TOKENS:
            self._kept.popitem(last=False)
        return probabilities

    def _pass(
        self, old: list[Tokens], new: list[Tokens], wanted: list[int]
    ) -> tuple[Singles, Singles]:
        """Read the last token of each `new` row. Each sees the prompt and its own row only."""
        start = len(self._prompt)
        if start + len(old) > self._past.shape[2]:
            self._make_room(len(old) + _SPARE_SLOTS)
        for slot, row in enumerate(old, start):
            self._past[:, :, slot] = self._kept[row]
        slots = self._past.shape[2]
        columns = {row: n for n, row in (*enumerate(old, start), *enumerate(new, slots))}
        mask = np.full((len(new), slots + len(new)), -1e30, np.float32)
        mask[:, :start] = 0
        for place, row in enumerate(new):
            mask[place, [columns[row[: n + 1]] for n in range(len(row))]] = 0
        inputs = {
            "tokens": np.array([row[-1] for row in new], np.int64),
            "positions": np.array([[start + len(row) - 1] for row in new], np.float32),
            "mask": np.tile(mask, (self._queries_a_key, 1)),
            "old_and_new": np.array([slots, len(new)], np.int64),
            "wanted": np.array(wanted, np.int64),
            **dict(zip(self._past_names, self._past, strict=True)),
        }
        probabilities, *read = self._session.run(None, inputs)
        return probabilities, np.stack(read)

    def _make_room(self, slots: int) -> None:
        prompt = self._past[:, :, : len(self._prompt)]
        self._past = np.pad(prompt, [(0, 0), (0, 0), (0, slots), (0, 0)])


def _beginnings(rows: Iterable[Tokens]) -> list[Tokens]:
    return sorted({row[: n + 1] for row in rows for n in range(len(row))})
