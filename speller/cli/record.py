"""`speller record`: record a live stream as SNIRF."""

import argparse
import math
import tempfile
from pathlib import Path

from speller.cli.streams import add_network_flag
from speller.cli.terminal import Output, stopping_on_interrupt, warn
from speller.errors import SpellerError

EXAMPLES = """\
speller record --stream Aurora --seconds 600 run1.snirf
speller record --stream Aurora --markers PsychoPy run2.snirf      until Ctrl-C
speller record --stream Photon_Cap_RAW --mapping cortivision --seconds 60 cap.snirf"""


def positive(text: str) -> float:
    """A flag's value as a number above 0."""
    if not 0 < (number := float(text)) < math.inf:
        raise argparse.ArgumentTypeError(f"{text} is not a number above 0")
    return number


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the file to write, the streams to follow, and when to stop."""
    add = parser.add_argument
    add("out", type=Path, metavar="OUT.snirf", help="a new file")
    add("--stream", required=True, metavar="NAME", help="as `speller streams` lists it")
    add("--seconds", type=positive, default=math.inf, metavar="S", help="of the samples' own time")
    add("--host", help="which computer, if several streams have that name")
    add("--mapping", type=Path, metavar="FILE", help="what the columns are, or `cortivision`")
    add("--markers", metavar="NAME", help="the stream of events (default: “NAME events”)")
    add("--wait", type=positive, default=10.0, metavar="S", help="give up after this much silence")
    add_network_flag(parser)


def run(args: argparse.Namespace) -> Output:
    """Record until the time is up or the user stops it, and describe the saved file."""
    from drivers.files.reading import read_recording
    from speller.cli.inspect import describe

    _check_target(args.out)
    saved = _record(args)
    recording = read_recording(saved)
    if args.markers and not recording.events:
        warn(f"No event came from “{args.markers}”. Start that stream before recording.")
    output = describe(recording)
    return Output({**output.fields, "path": str(saved)}, f"Saved {saved}\n{output.text}")


def _check_target(path: Path) -> None:
    """Refuse a file that could not be saved, before the person's effort is spent."""
    from drivers.journal import is_taken

    if path.suffix.lower() != ".snirf":
        raise SpellerError(f"{path}: a recording is saved as SNIRF. End the name with .snirf.")
    if is_taken(path):
        raise SpellerError(f"{path} exists, and recordings are never overwritten. Use a new name.")
    try:
        tempfile.TemporaryFile(dir=path.parent).close()
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path.parent)) from None


def _record(args: argparse.Namespace) -> Path:
    from tqdm import tqdm

    from drivers.layouts.mapping import load_mapping
    from drivers.lsl.inlet import LslSource
    from drivers.lsl.outlet import markers_of
    from speller.sources.mappings import recall_mapping
    from speller.sources.recorder import Recorder
    from speller.sources.streams import apply_network_setting

    apply_network_setting(also=args.network)
    source = LslSource(
        args.stream,
        host=args.host,
        mapping=load_mapping(args.mapping) if args.mapping else None,
        recall=recall_mapping,
        markers=args.markers or markers_of(args.stream),
    )
    total_s = math.ceil(args.seconds) if args.seconds < math.inf else None
    with (
        stopping_on_interrupt() as stopping,
        tqdm(desc="Recording (Ctrl-C saves)", total=total_s, unit="s", disable=None) as bar,
    ):
        return Recorder(args.out, args.seconds, warn).record(
            source, stopping, args.wait, lambda done_s: bar.update(int(done_s) - bar.n)
        )
