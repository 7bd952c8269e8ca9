"""`speller decode`: what a person's model makes of each event in a recording."""

import argparse
from pathlib import Path

from speller.cli.recordings import add_reading_flags, naming, read_as_one
from speller.cli.terminal import Output, table, warn

EXAMPLES = "speller decode --user Bed4 run5.snirf --json"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the person and the recording."""
    parser.add_argument("--user", required=True, metavar="NAME", help="a calibrated person")
    parser.add_argument("file", type=Path, metavar="FILE")
    add_reading_flags(parser)


def run(args: argparse.Namespace) -> Output:
    """Give each event's class probabilities, by the person's model in use."""
    from speller.profiles.profile import open_profile

    model = open_profile(args.user).models.load_in_use()
    recording = read_as_one(args.file, args)
    with naming([args.file]):
        decoded = list(zip(recording.events, model.decode(recording), strict=True))
    if not model.card.score.usable:
        warn("This person's model does not beat chance, so these probabilities say little.")
    if not decoded:
        warn(f"{args.file} has no events, so there is nothing to decode.")
    classes = model.card.recipe.classes
    rows = [
        (f"{event.onset_s:.1f}", event.name, *(f"{p[name]:.2f}" if p else "-" for name in classes))
        for event, p in decoded
    ]
    trials = [{"onset_s": event.onset_s, "probabilities": p} for event, p in decoded]
    return Output({"trials": trials}, table([("Onset (s)", "Event", *classes), *rows]))
