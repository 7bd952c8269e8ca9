"""What a command hands back, and how it is printed."""

import argparse
import json
import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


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
    print(f"Warning: {printable(message)}", file=sys.stderr)


def printable(text: str) -> str:
    """Without codes that steer a terminal, or the bytes of a file's name that are no letters."""
    return _UNPRINTABLE.sub("?", text)


def table(rows: Iterable[Sequence[object]]) -> str:
    """Rows of equal length as left-aligned columns."""
    cells = [[printable(str(cell)) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)
