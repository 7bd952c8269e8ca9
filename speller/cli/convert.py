"""`speller convert`: write any readable recording as SNIRF."""

import argparse
from pathlib import Path

from speller.cli.recordings import add_reading_flags, read_as_one
from speller.cli.terminal import Output
from speller.errors import SpellerError

EXAMPLES = """\
speller convert run1.nirs run1.snirf
speller convert session.xdf session.snirf --mapping cortivision"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the file to read and the file to write."""
    parser.add_argument("file", type=Path, metavar="IN", help="a recording that `inspect` reads")
    parser.add_argument("out", type=Path, metavar="OUT.snirf", help="the file to write")
    add_reading_flags(parser)


def run(args: argparse.Namespace) -> Output:
    """Write the recording as SNIRF, never over the original, and describe it."""
    from drivers.files.snirf_writer import write_snirf
    from speller.cli.inspect import describe

    if args.out.suffix.lower() != ".snirf":
        raise SpellerError(f"{args.out}: only SNIRF can be written. End the name with .snirf.")
    if args.out.exists() and args.out.samefile(args.file):
        raise SpellerError(f"{args.out}: this would replace the original. Choose another name.")
    recording = read_as_one(args.file, args)
    described = describe(recording)
    write_snirf(recording, args.out)
    return Output(
        {**described.fields, "written": str(args.out)}, f"Wrote {args.out}\n{described.text}"
    )
