"""Read HDF5 values whatever shape a writer gave them, and never from another file."""

import re
from typing import Any

import h5py
import numpy as np

from drivers.errors import DriverError
from drivers.files.limits import MAX_VALUES, check_count
from drivers.recording import Floats

_ELSEWHERE = (
    "it keeps some of its data in other files, which are not opened. Export it as one file."
)
_BEST_COMPRESSION = 2000  # gzip cannot pass 1032 to 1


def refuse_external_links(file: h5py.File) -> None:
    """Raise `DriverError` if any link in the file points to another file."""

    def is_external(_name: bytes, link: Any) -> bool | None:
        return link.type not in (h5py.h5l.TYPE_HARD, h5py.h5l.TYPE_SOFT) or None  # None: go on

    if file.id.links.visit(is_external, info=True):
        raise DriverError(_ELSEWHERE)


def numbered(parent: h5py.Group, stem: str) -> list[h5py.Group]:
    """The groups `stem`, `stem1`, `stem2` and so on, by number: 10 comes after 9."""
    matches = [match for name in parent if (match := re.fullmatch(rf"{stem}(\d*)", name))]
    found = (parent[match[0]] for match in sorted(matches, key=lambda match: int(match[1] or 0)))
    return [group for group in found if isinstance(group, h5py.Group)]


def numbers(group: h5py.Group, name: str) -> Floats:
    """The dataset as floats with at least one dimension; empty if it is absent."""
    stored = np.atleast_1d(array(group, name))
    try:
        return stored.astype(np.float64, copy=False)
    except ValueError:
        what = "times" if name == "time" else "values"
        raise DriverError(
            f"the {what} in {group.name}/{name} are text, such as {texts(group, name)[0][:30]!r}, "
            "where numbers belong. Export it again with numbers."
        ) from None


def texts(group: h5py.Group, name: str) -> list[str]:
    """The dataset as a flat list of strings; empty if it is absent."""
    return [_decoded(value) for value in array(group, name).ravel()]


def text(group: h5py.Group, name: str) -> str:
    """One string, though it be stored as an array of one, or of its letters; '' if absent."""
    found = texts(group, name)
    return "".join(found) if all(len(each) <= 1 for each in found) else found[0]


def array(group: h5py.Group, name: str) -> np.ndarray[Any, Any]:
    """The dataset as it is stored; empty if it is absent."""
    # A dense sensor's file has thousands of tiny datasets; h5py's high level is 3 times slower.
    try:
        dataset = h5py.h5o.open(group.id, name.encode())
    except KeyError:
        return np.empty(0)
    if not isinstance(dataset, h5py.h5d.DatasetID) or dataset.shape is None:
        return np.empty(0)
    _check_storage(dataset)
    values = np.zeros(dataset.shape, dataset.dtype)
    dataset.read(h5py.h5s.ALL, h5py.h5s.ALL, values)
    return values


def _check_storage(dataset: Any) -> None:
    layout = dataset.get_create_plist()
    if layout.get_external_count() or layout.get_layout() == h5py.h5d.VIRTUAL:
        raise DriverError(_ELSEWHERE)
    count = dataset.get_space().get_simple_extent_npoints()
    check_count(count, MAX_VALUES, "values")
    if count * dataset.dtype.itemsize > 2**20 + _BEST_COMPRESSION * dataset.get_storage_size():
        raise DriverError("it promises far more data than it holds. Export it again.")


def _decoded(value: object) -> str:
    if not isinstance(value, bytes):
        return str(value)
    try:
        return value.decode()
    except UnicodeDecodeError:
        return value.decode("cp1252", errors="replace")
