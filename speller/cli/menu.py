"""`speller menu`: check a menu file, or convert it to another format."""

import argparse
from pathlib import Path

from speller.cli.terminal import Output, add_json_flag, table, warn

EXAMPLES = """\
speller menu check ward.txt
speller menu check old.csv --encoding cp1251 --json
speller menu convert phrases.xlsx ward.obz
speller menu convert boards.obz ward.csv"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the jobs `check` and `convert`."""
    jobs = parser.add_subparsers(dest="job", metavar="JOB", required=True)
    check = jobs.add_parser("check", help="read a menu file, and say what it holds")
    convert = jobs.add_parser("convert", help="convert to .txt, .csv, .obf or .obz")
    for job, name in ((check, "FILE"), (convert, "IN")):
        job.add_argument(
            "file", type=Path, metavar=name, help="text, CSV, Excel, Word or Open Board"
        )
        job.add_argument("--encoding", help="like cp1252, if the file's letters are ambiguous")
        add_json_flag(job)
    convert.add_argument("out", type=Path, metavar="OUT", help="its ending gives the format")


def run(args: argparse.Namespace) -> Output:
    """Read the menu file, write it if converting, and count what it holds."""
    from speller.menus.files import read_menus, write_menus

    imported = read_menus(args.file, args.encoding)
    menus, warnings = imported.menus, list(imported.warnings)
    rows = [
        ("Home menu", menus.menus[menus.home].name),
        ("Menus", len(menus.menus)),
        ("Messages", len(menus.messages())),
        ("Pictures", sum(tile.picture is not None for tile in menus.tiles())),
        ("Sounds", sum(tile.sound is not None for tile in menus.tiles())),
    ]
    if args.job == "convert":
        warnings += write_menus(menus, args.out)
        rows.append(("Written to", args.out))
    for warning in warnings:
        warn(warning)
    fields = {"menus": len(menus.menus), "messages": menus.messages(), "warnings": warnings}
    return Output(fields, table(rows))
