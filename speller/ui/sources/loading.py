"""Read recording files for the window, asking for whatever a file leaves unsaid."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDialog, QDoubleSpinBox, QFileDialog, QWidget

from decoding.progress import Progress
from drivers.beer_lambert import DEFAULT_DISTANCE_MM
from drivers.files.events import in_one_spelling
from drivers.layouts.mapping import UndescribedColumns
from drivers.recording import Kind, Recording
from speller.sources.mappings import read_with_recall
from speller.ui.controls import STRETCH, button, choice, column, form, label, row
from speller.ui.dialogs import FormDialog
from speller.ui.jobs import JobBar
from speller.ui.sources.mapping_dialog import MappingDialog


def ask_for_recordings(parent: QWidget) -> list[Path]:
    """The system's file dialog. A folder is chosen by a file in it: NIRx's .hdr, BBCI's .mat."""
    from drivers.files.bbci import is_bbci
    from drivers.files.reading import SUFFIXES

    kinds = f"Recordings ({' '.join(f'*{suffix}' for suffix in SUFFIXES)});;All files (*)"
    names, _ = QFileDialog.getOpenFileNames(parent, "Choose recordings", "", kinds)
    paths = (
        it.parent if it.suffix.lower() == ".hdr" or is_bbci(it) else it for it in map(Path, names)
    )
    return list(dict.fromkeys(paths))


def load_recordings(
    bar: JobBar,
    paths: Sequence[Path],
    then: Callable[[list[Recording], list[str]], object],
    *,
    ask_distance: bool = True,
    streams: dict[Path, str] | None = None,
) -> None:
    """Read on `bar`, and give `then` the runs and their names, unless it fails or is cancelled.

    `streams` is filled with those that the operator picks from XDF files.
    """
    _Loading(bar, paths, then, ask_distance, {} if streams is None else streams).go_on()


@dataclass(frozen=True)
class _SeveralStreams:
    path: Path
    choices: list[str]


_Question = UndescribedColumns | _SeveralStreams | Path  # a path is one that lacks its distance


@dataclass
class _Loading:
    bar: JobBar
    paths: Sequence[Path]
    then: Callable[[list[Recording], list[str]], object]
    ask_distance: bool
    streams: dict[Path, str]
    picks: dict[frozenset[str], str] = field(default_factory=dict)  # by what there was to pick from
    distance_mm: float | None = None
    done: list[dict[Path, Recording]] = field(default_factory=list)

    def go_on(self) -> None:
        self.bar.run("Reading the recordings…", self._read, self._answer)

    def _read(self, progress: Progress) -> _Question | None:
        """Returns what must be asked about before it can go on."""
        from drivers.files.reading import stream_choices

        for path in self.paths[len(self.done) :]:
            progress(len(self.done), len(self.paths))
            if path not in self.streams and (choices := stream_choices(path)):
                if frozenset(choices) not in self.picks:
                    return _SeveralStreams(path, choices)
                self.streams[path] = self.picks[frozenset(choices)]
            stream = self.streams.get(path)
            try:
                runs = read_with_recall(path, stream=stream)
            except UndescribedColumns as columns:
                return columns
            if self.ask_distance and any(map(_lacks_distance, runs.values())):
                if self.distance_mm is None:
                    return path
                runs = read_with_recall(path, distance_mm=self.distance_mm, stream=stream)
            self.done.append(runs)
        return None

    def _answer(self, question: _Question | None) -> None:
        if question is None:
            runs = in_one_spelling([run for each in self.done for run in each.values()])
            self.then(runs, [name.name for each in self.done for name in each])
        elif isinstance(question, _SeveralStreams):
            take = partial(self._take_stream, frozenset(question.choices))
            StreamDialog(self.bar.window(), question.path, question.choices, take).open()
        elif isinstance(question, Path):
            DistanceDialog(self.bar.window(), question, self._take_distance).open()
        else:
            dialog = MappingDialog(question, self.bar.window())
            dialog.mapped.connect(lambda _: self.go_on())
            dialog.open()

    def _take_stream(self, choices: frozenset[str], stream: str) -> None:
        self.picks[choices] = stream
        self.go_on()

    def _take_distance(self, distance_mm: float) -> None:
        self.distance_mm = distance_mm
        self.go_on()


def _lacks_distance(recording: Recording) -> bool:
    montage = recording.montage
    return montage.kind is not Kind.HAEMOGLOBIN and not any(p.distance_mm for p in montage.pairs)


class StreamDialog(FormDialog):
    """Asks which stream of an XDF file to read."""

    def __init__(
        self, parent: QWidget, path: Path, streams: Sequence[str], then: Callable[[str], object]
    ) -> None:
        super().__init__(parent, "Which stream is the fNIRS signal?", "Use this stream")
        self._streams, self._then = choice("Stream", {each: each for each in streams}), then
        self._streams.setMinimumContentsLength(30)
        self._streams.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        why = (
            f"These are the signals in {path.name}, the likeliest first. "
            "The answer is also used for the other chosen files that have the same streams."
        )
        self.lay_out(why, form({"Stream": self._streams}))

    def save(self) -> None:
        """Give the chosen stream's name to `then`."""
        self._then(self._streams.currentData())


class DistanceDialog(QDialog):
    """Asks for the source-detector distance that a file lacks, and gives it to `then` in mm."""

    def __init__(self, parent: QWidget, path: Path, then: Callable[[float], object]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Distance")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(460)
        distance = QDoubleSpinBox(minimum=5, maximum=70, decimals=1, suffix=" mm")
        distance.setValue(DEFAULT_DISTANCE_MM)
        use = button("Use this distance", self.accept, "primary")
        why = (
            f"{path.name} does not say, and the size of the haemoglobin changes depends on it. "
            "The answer is also used for the other chosen files that do not say."
        )
        self.setLayout(
            column(
                label("How far is each source from its detector?", "heading"),
                label(why, "muted"),
                form({"Distance": distance}),
                row(STRETCH, button("Cancel", self.reject), use),
                margin=20,
            )
        )
        use.setDefault(True)
        self.accepted.connect(lambda: then(distance.value()))
