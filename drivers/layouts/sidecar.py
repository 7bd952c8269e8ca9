"""The JSON file that may lie beside a recording and say what its columns are."""

import re
from collections import defaultdict
from pathlib import Path
from typing import Any

from drivers.errors import DriverError
from drivers.layouts.mapping import ColumnMapping, mapping_from_fields, read_json_object
from drivers.layouts.vendors import number_optodes
from drivers.recording import Kind


def mapping_beside(recording: Path) -> ColumnMapping | None:
    """From a mapping file, or from a BIDS-style `_nirs.json` with Cortivision's `ChMontage`."""
    stem = recording.stem
    for name in (f"{stem}_nirs.json", f"{stem}.json", f"{stem.rpartition('_')[0]}_nirs.json"):
        path = recording.with_name(name)
        if path.is_file() and (mapping := _read(path)):
            return mapping
    return None


def _read(path: Path) -> ColumnMapping | None:
    fields = read_json_object(path)
    try:
        if "ChMontage" in fields:
            fields = _from_channel_list(fields)
        return mapping_from_fields(fields) if "pairs" in fields else None
    except DriverError as error:
        raise DriverError(f"{path}: {error}") from None
    except (LookupError, TypeError, ValueError, AttributeError):
        raise DriverError(
            f"{path}: each entry of ChMontage needs a channel_idx, source, detector and "
            "wavelength. Correct it, or give --mapping."
        ) from None


def _from_channel_list(fields: dict[str, Any]) -> dict[str, Any]:
    channels = fields["ChMontage"]
    sources = number_optodes(str(channel["source"]) for channel in channels)
    detectors = number_optodes(str(channel["detector"]) for channel in channels)
    grouped = defaultdict(list)
    for channel in channels:
        name = f"S{sources[str(channel['source'])]}-D{detectors[str(channel['detector'])]}"
        grouped[name].append(channel)
    pairs = [
        {
            "name": name,
            "columns": [int(channel["channel_idx"]) + 1 for channel in both],
            "wavelengths_nm": [channel["wavelength"] for channel in both],
            "distance_mm": _distance_mm(fields.get("SourceDetectorSeparation"), both[0]),
        }
        for name, both in grouped.items()
    ]
    return {"version": 1, "kind": Kind.INTENSITY, "pairs": pairs}


def _distance_mm(separations: object, channel: dict[str, Any]) -> float | None:
    said = separations.get(channel.get("type")) if isinstance(separations, dict) else separations
    found = re.fullmatch(r"(\d+(?:\.\d+)?) ?(mm|cm)?", str(said))
    return float(found[1]) * (10 if found[2] == "cm" else 1) if found else None
