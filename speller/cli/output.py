"""What a command hands back, and how it is printed."""

import argparse
import json
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Output:
    fields: Mapping[str, object]  # for --json
    text: str  # for people


def add_json_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--json", action="store_true", default=argparse.SUPPRESS, help="print one JSON object"
    )


def show(output: Output, *, as_json: bool) -> None:
    print(json.dumps(output.fields, allow_nan=False) if as_json else output.text)


def warn(message: str) -> None:
    print(f"Warning: {message}", file=sys.stderr)


def table(rows: Iterable[Sequence[object]]) -> str:
    """Rows of equal length as left-aligned columns."""
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)
