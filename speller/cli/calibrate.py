"""`speller calibrate`: train a person's model on recordings, and save it."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from speller.cli.recordings import add_reading_flags, naming, read_runs
from speller.cli.scores import add_tasks_flag, score_fields
from speller.cli.terminal import Output, printable, progress_bar, table, warn

if TYPE_CHECKING:
    from speller.models.model import ModelCard

EXAMPLES = """\
speller calibrate --user Bed4 run1.snirf run2.snirf run3.snirf
speller calibrate --user Bed4 run*.snirf --tasks calculation,stroop,rest --json"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the person, the files, the tasks and the method."""
    parser.add_argument("--user", required=True, metavar="NAME", help="created if need be")
    parser.add_argument(
        "files", nargs="+", type=Path, metavar="FILE", help="runs, or a BBCI folder"
    )
    add_tasks_flag(parser)
    parser.add_argument("--method", default="default", metavar="M", help="see `evaluate`")
    add_reading_flags(parser)


def run(args: argparse.Namespace) -> Output:
    """Train on the files. Only if that works, store them and the model, and use it."""
    from decoding.methods import check_methods
    from speller.bench.adding import add_recording
    from speller.bench.adoption import card_in_use, follow_pace
    from speller.models.model import Recipe, RunUse
    from speller.models.training import train
    from speller.profiles import profile as people
    from speller.profiles.runs import added_id
    from speller.sessions.timing import Timing

    check_methods([args.method])
    profile = people.open_profile(args.user) if people.exists(args.user) else None
    if profile:
        profile.models.in_use()  # refuses a damaged or newer file, which training would replace
    files = read_runs(args.files, args)
    runs = {added_id(recording): recording for recording in files.values()}
    timing = profile.settings.timing if profile else Timing()
    recipe = Recipe(tuple(map(RunUse, runs)), timing, args.tasks, args.method)
    with naming(files), progress_bar("Training") as progress:
        training = train(recipe, runs.__getitem__, progress)
    if training.examples.skipped:
        warn(f"{training.examples.skipped} trials were incomplete or spoiled, and were left out.")
    # Nothing is stored until the training has worked.
    profile = profile or people.create_profile(args.user)
    for path, recording in files.items():
        add_recording(profile.runs, recording, printable(path.name))
    before = card_in_use(profile)
    if before and before.score.usable and not training.model.card.score.usable:
        warn("This replaces a usable model. The app can bring it back, under Set-up and Models.")
    profile.models.add(training.model)
    follow_pace(profile, training.model.card)
    profile.change(tasks=training.model.card.tasks)
    return _describe(training.model.card)


def _describe(card: "ModelCard") -> Output:
    from speller.bench.verdicts import minutes_in_words

    score = card.score
    low, high = score.interval
    verdict = "yes" if score.usable else "no: it does not beat chance at p < 0.01"
    whose = "" if card.origin == "sensor" else f"{card.origin}; "
    rows = [
        ("Method", score.method),
        ("Tasks", ", ".join(score.classes)),
        ("Trials", f"{score.trials} ({whose}{score.split})"),
        ("Accuracy", f"{score.accuracy:.0%} held out ({low:.0%} to {high:.0%})"),
        ("Chance", f"{score.chance:.0%} (p = {score.p_value:.2g})"),
        ("Bits a trial", f"{score.bits_per_trial:.2f}"),
        ("Usable", verdict),
        ("A message", minutes_in_words(score)),
    ]
    fields = score_fields(score) | {"tasks": score.classes, "usable": score.usable}
    return Output(fields, table(rows))
