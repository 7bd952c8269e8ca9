"""Tell when two recordings are the same run, as when a device saves it in two formats."""

from collections.abc import Sequence

import numpy as np

from drivers.beer_lambert import to_haemoglobin
from drivers.recording import Floats, Recording

ALIKE = 0.999  # a correlation that the noise of two different runs never reaches


def is_copy(one: Recording, other: Recording) -> bool:
    """Whether both hold the same events and signal, in any kind, unit or order of pairs."""
    if _outline(one) != _outline(other):
        return False
    if np.array_equal(one.values, other.values, equal_nan=True):
        return True
    a, b = (_steps(each, one.montage.names) for each in (one, other))
    return bool(a @ b > ALIKE * np.linalg.norm(a) * np.linalg.norm(b))


def _outline(recording: Recording) -> tuple[int, set[str], list[str]]:
    names = [event.name for event in recording.events]
    return len(recording.times_s), set(recording.montage.names), names


def _steps(recording: Recording, pairs: Sequence[str]) -> Floats:
    """Sample-to-sample changes in haemoglobin, scaled so that no one column or spike dominates."""
    order = [recording.montage.names.index(name) for name in pairs]
    haemoglobin = to_haemoglobin(recording.montage, recording.values)[:, order]
    steps = np.nan_to_num(np.diff(haemoglobin, axis=0), posinf=0, neginf=0)
    usual = np.median(np.abs(steps), axis=0)
    return np.asarray(np.tanh(steps / np.where(usual > 0, usual, np.inf))).ravel()
