"""Read a MATLAB file's variables: structs as dicts, cells as sequences, and arrays squeezed."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from drivers.files.limits import MAX_VALUES, check_count
from drivers.recording import Floats

_HDF5_TITLE = b"MATLAB 7.3"


def read_matlab(path: Path, names: Sequence[str], *, depth: int = 1) -> dict[str, Any]:
    """Those of the named variables that it has, opened at least `depth` levels down."""
    with path.open("rb") as file:
        if file.read(len(_HDF5_TITLE)) == _HDF5_TITLE:
            return _read_hdf5(path, names, depth)
    from scipy.io import loadmat, whosmat

    shapes = [shape for name, shape, _ in whosmat(path, appendmat=False) if name in names]
    check_count(sum(map(math.prod, shapes)), MAX_VALUES, "values")
    return dict(loadmat(path, appendmat=False, simplify_cells=True))


def floats(value: Any) -> Floats:
    """A numeric variable, be it sparse or of whole numbers."""
    return np.asarray(value.toarray() if hasattr(value, "toarray") else value, dtype=np.float64)


def text(value: object) -> str:
    """A string; empty for anything else, such as MATLAB's '', which arrives as an array."""
    return value.strip() if isinstance(value, str) else ""


def texts(value: object) -> list[str]:
    """A cell array of strings; empty if it is absent."""
    return [] if value is None else list(map(text, np.ravel(np.array(value, dtype=object))))


def _read_hdf5(path: Path, names: Sequence[str], depth: int) -> dict[str, Any]:
    import h5py

    from drivers.files.hdf5 import refuse_external_links

    with path.open("rb") as stream, h5py.File(stream, "r") as file:
        refuse_external_links(file)
        return {name: _value(file[name], depth) for name in names if name in file}


def _value(node: Any, depth: int) -> Any:
    """Structs and cells are opened `depth` levels down, which also ends any circle of links."""
    from drivers.files.hdf5 import array

    kind = node.attrs.get("MATLAB_class")
    if kind == b"struct":
        return {name: _value(node[name], depth - 1) for name in node} if depth else {}
    stored = np.empty(0) if node.attrs.get("MATLAB_empty") else array(node.file, node.name)
    if kind == b"cell":
        return [_value(node.file[link], depth - 1) for link in stored.ravel()] if depth else []
    if kind == b"char":
        return stored.astype("<u2").tobytes().decode("utf-16-le", errors="replace")
    return stored.T.squeeze()  # MATLAB stores columns first
