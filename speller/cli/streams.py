"""`speller streams`: list LSL streams."""

import argparse
from typing import TYPE_CHECKING

from speller.cli.terminal import Output, table, warn

if TYPE_CHECKING:
    from drivers.lsl.discovery import StreamListing

EXAMPLES = """\
speller streams
speller streams --network --json"""

NONE_FOUND = (
    "No stream was found. Turn on LSL in the sensor's program, or try `speller play`. "
    "For a sensor on another computer, add --network."
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add `--network`, the command's only flag."""
    add_network_flag(parser)


def add_network_flag(parser: argparse.ArgumentParser) -> None:
    """Add `--network`, which allows other computers' streams for this one command."""
    parser.add_argument("--network", action="store_true", help="look beyond this computer")


def run(args: argparse.Namespace) -> Output:
    """List the streams that are found, and what each holds."""
    from speller.sources.streams import apply_network_setting, list_streams, summary_row

    apply_network_setting(also=args.network)
    listings = list_streams()
    for listing in listings:
        if listing.problem:
            warn(f"{listing.name}: {listing.problem}")
    heading = ("Name", "Host", "Found", "Pairs", "Declared rate", "Type", "Columns")
    rows = [(*summary_row(it), it.type, str(it.columns)) for it in listings]
    text = table([heading, *rows]) if rows else NONE_FOUND
    return Output({"streams": [_fields(listing) for listing in listings]}, text)


def _fields(listing: "StreamListing") -> dict[str, object]:
    return {
        "name": listing.name,
        "type": listing.type,
        "host": listing.host,
        "columns": listing.columns,
        "rate_hz": listing.rate_hz,
        "kind": listing.montage.kind if listing.montage else None,
        "pairs": len(listing.montage.pairs) if listing.montage else None,
    }
