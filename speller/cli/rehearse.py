"""`speller rehearse`: a stand-in person at a switch, without a window."""

import argparse
import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from dataclasses import asdict
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from speller.cli.recordings import add_reading_flags
from speller.cli.terminal import Output, table, warn
from speller.errors import SpellerError
from speller.language.alphabets import LANGUAGES
from speller.switches.switch import SURENESS, SwitchKind

if TYPE_CHECKING:
    from numpy.random import Generator

    from speller.cli.cast import Cast
    from speller.rehearsal.exercises import Tally
    from speller.rehearsal.stand_in import SentenceWish
    from speller.switches.menu_switch import MenuSwitch

EXAMPLES = """\
speller rehearse --accuracy 0.732 --messages 100 --switch multi-task
speller rehearse --accuracy 0.732 --spell sentences.txt --json
speller rehearse --accuracy 0.732 --spell replies.tsv --prediction neural
speller rehearse --accuracy 0.732 --idle 24 --idle-as stuck
speller rehearse --accuracy 0.732 --true-accuracy 0.55 --messages 100
speller rehearse --user Bed4 --recordings run5.snirf run6.snirf --messages 30"""

MOST = 1_000_000  # messages, trials or hours
SENTENCES_LIMIT_MB = 10

# A flag, and the one that it means nothing without.
NEEDS = {
    "user": "recordings",
    "recordings": "user",
    "tasks": "accuracy",
    "true_accuracy": "accuracy",
    "pause": "messages",
    "no_prediction": "spell",
    "prediction": "spell",
    "letters_only": "spell",
    "idle_as": "idle",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the flags for who rehearses, what they do, and how they choose."""
    _add_who(parser.add_argument_group("who"))
    _add_what(parser.add_argument_group("what"))
    _add_how(parser.add_argument_group("how (by default as the person's settings say)"))
    add_reading_flags(parser)


def _add_who(group: "argparse._ArgumentGroup") -> None:
    either, add = group.add_mutually_exclusive_group(required=True).add_argument, group.add_argument
    either("--accuracy", type=float, metavar="A", help="the reference person; published: 0.732")
    either("--user", metavar="NAME", help="a calibrated person")
    add("--tasks", type=int, choices=range(1, 5), metavar="K", help="1 to 4 (default: 3)")
    add("--true-accuracy", type=float, metavar="A", help="if the decoder only claims --accuracy")
    add("--recordings", nargs="+", type=Path, metavar="FILE", help="runs that the model never saw")


def _add_what(group: "argparse._ArgumentGroup") -> None:
    either, add = group.add_mutually_exclusive_group(required=True).add_argument, group.add_argument
    either("--messages", type=_number(int, 1), metavar="N", help="drawn evenly from the menus")
    either("--spell", type=Path, metavar="FILE", help="a sentence a line, or question<TAB>reply")
    either("--idle", type=_number(float, 0), metavar="HOURS", help="want nothing")
    add("--menu", type=Path, metavar="FILE", help="instead of the person's, or the starter set")
    add("--pause", type=_number(int, 0), metavar="TRIALS", help="uncounted rest before a message")
    flag = partial(add, action="store_true", default=None)
    flag("--no-prediction", help="every key is as likely as any other")
    add("--prediction", choices=("counts", "neural"), help="default: counts")
    flag("--letters-only", help="never take an offered word")
    add("--idle-as", choices=("rest", "stuck", "random", "changing"), help="default: rest")


def _add_how(group: "argparse._ArgumentGroup") -> None:
    add = group.add_argument
    add("--switch", choices=[kind.value for kind in SwitchKind])
    add("--sureness", type=int, choices=range(len(SURENESS)), help="from quicker to surer")
    add("--language", choices=LANGUAGES)
    add("--name-at-most", type=_number(int, 1), metavar="N", help="tiles a prompt, as by ear")
    add("--seed", type=_number(int, 0, math.inf), default=0, metavar="S", help="default: 0")


def _number(kind: type[float], least: int, most: float = MOST) -> Callable[[str], float]:
    def number(word: str) -> float:
        if not least <= kind(word) <= most:
            limits = f"from {least} to {most:,}" if most < math.inf else f"of {least} or more"
            raise argparse.ArgumentTypeError(f"give a number {limits}")
        return kind(word)

    return number


def run(args: argparse.Namespace) -> Output:
    """Put the stand-in through the exercises, and add up how they went."""
    import numpy as np
    from tqdm import tqdm

    from speller.cli.cast import recorded_cast, reference_cast
    from speller.rehearsal.exercises import Tally

    _check(args)
    signal, wishes, deals = np.random.default_rng(args.seed).spawn(3)
    seed = int(deals.integers(2**63))
    with ExitStack() as stack:
        if args.user is None:
            cast = stack.enter_context(reference_cast(args, signal, seed))
        else:
            cast = stack.enter_context(recorded_cast(args, seed))
        progress = tqdm(_exercises(args, cast, wishes), "Rehearsing", leave=False, disable=None)
        tally = sum((exercise() for exercise in progress), Tally())
        neural = cast.neural is not None and not cast.neural.failed
    output = _describe(tally, stale=cast.switch.stale)
    if args.prediction is None:
        return output
    used = "neural" if neural else "counts"
    return Output({**output.fields, "prediction": used}, output.text)


def _check(args: argparse.Namespace) -> None:
    for flag, needed in NEEDS.items():
        if getattr(args, flag) is not None and getattr(args, needed) is None:
            name = flag.replace("_", "-")
            raise SpellerError(f"--{name} goes with --{needed}. Add that, or leave --{name} out.")
    if args.prediction and args.no_prediction:
        raise SpellerError("Give --prediction or --no-prediction, and not both.")


def _exercises(
    args: argparse.Namespace, cast: "Cast", rng: "Generator"
) -> Sequence[Callable[[], "Tally"]]:
    from speller.rehearsal import exercises

    rehearsal, switch = cast.rehearsal, cast.switch
    if args.messages:
        tiles = exercises.draw_messages(switch.tree, cast.menus, args.messages, rng)
        say = partial(exercises.say, rehearsal, switch, pause=args.pause or 0)
        return [partial(say, tile) for tile in tiles]
    if args.spell:
        lines = _sentences(args.spell, switch, takes_words=not args.letters_only)
        return [partial(_spell, cast, question, wish) for question, wish in lines]
    looks = exercises.idle_looks(exercises.IdleManner(args.idle_as or "rest"), cast.tasks, rng)
    an_hour = 3600 / cast.trial_s
    trials_by_hour = _in_parts(round(args.idle * an_hour), math.ceil(an_hour))
    return [partial(exercises.idle, rehearsal, islice(looks, trials)) for trials in trials_by_hour]


def _in_parts(total: int, size: int) -> Iterable[int]:
    return (min(size, total - done) for done in range(0, total, size))


def _spell(cast: "Cast", question: str, wish: "SentenceWish") -> "Tally":
    from speller.rehearsal.exercises import spell

    cast.hear(question)
    return spell(cast.rehearsal, cast.switch, wish)


def _sentences(
    path: Path, switch: "MenuSwitch", *, takes_words: bool
) -> list[tuple[str, "SentenceWish"]]:
    """What was said to them, if anything, and what they want to spell."""
    from fileio.text_files import read_text
    from speller.rehearsal.stand_in import wish_to_spell

    rows = read_text(path, limit_mb=SENTENCES_LIMIT_MB).split("\n")
    pairs = [_question_and_reply(row) for row in rows if row.strip()]
    lines = [reply for _, reply in pairs]
    wishes = [wish_to_spell(switch.tree, line, takes_words=takes_words) for line in lines]
    if not any(wish.text for wish in wishes):
        raise SpellerError(
            f"{path} holds nothing that this keyboard can type. "
            "Write one sentence a line, or name their --language."
        )
    if changed := sum(w.text != line.lower() for w, line in zip(wishes, lines, strict=True)):
        warn(f"{path}: {changed} line(s) were cut down to what the keyboard can type.")
    return [(pair[0], wish) for pair, wish in zip(pairs, wishes, strict=True) if wish.text]


def _question_and_reply(row: str) -> tuple[str, str]:
    """A tab at either end of a row is only stray space."""
    *before, reply = (" ".join(cell.split()) for cell in row.strip().split("\t"))
    return " ".join(filter(None, before)), reply


def _describe(tally: "Tally", *, stale: bool) -> Output:
    fields = asdict(tally) | {"minutes": round(tally.minutes, 9), "stale": stale}
    rows: list[tuple[str, object]] = [
        ("Attempted", tally.attempted),
        ("Correct", tally.correct),
        ("Wrong", tally.wrong),
        ("Gave up", tally.gave_up),
        ("Trials", f"{tally.trials} ({tally.minutes:.0f} minutes of the patient's time)"),
    ]
    if tally.attempted:
        rows.append(("Trials a message", f"{tally.trials / tally.attempted:.1f}"))
    if tally.characters:
        rows.append(("Trials a character", f"{tally.trials / tally.characters:.2f}"))
    else:
        del fields["characters"]
    if stale:
        rows.append(("Model", "stale: it is right less often than it claims"))
    return Output(fields, table(rows))
