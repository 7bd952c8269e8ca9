"""Read recording files for the window, asking for whatever a file leaves unsaid."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDoubleSpinBox, QFileDialog, QWidget

from decoding.progress import Progress
from drivers.beer_lambert import DEFAULT_DISTANCE_MM
from drivers.files.events import in_one_spelling
from drivers.layouts.mapping import UndescribedColumns
from drivers.recording import Kind, Recording
from speller.sources.mappings import read_with_recall
from speller.ui.controls import STRETCH, button, column, form, label, row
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
) -> None:
    """Read on `bar`, and give `then` the runs and their names, unless it fails or is cancelled."""
    _Loading(bar, paths, then, ask_distance).go_on()


@dataclass
class _Loading:
    bar: JobBar
    paths: Sequence[Path]
    then: Callable[[list[Recording], list[str]], object]
    ask_distance: bool
    distance_mm: float | None = None
    done: list[dict[Path, Recording]] = field(default_factory=list)

    def go_on(self) -> None:
        self.bar.run("Reading the recordings…", self._read, self._answer)

    def _read(self, progress: Progress) -> UndescribedColumns | Path | None:
        """Returns what must be asked about before it can go on: columns, or a file's distance."""
        for path in self.paths[len(self.done) :]:
            progress(len(self.done), len(self.paths))
            try:
                runs = read_with_recall(path)
            except UndescribedColumns as columns:
                return columns
            if self.ask_distance and any(map(_lacks_distance, runs.values())):
                if self.distance_mm is None:
                    return path
                runs = read_with_recall(path, distance_mm=self.distance_mm)
            self.done.append(runs)
        return None

    def _answer(self, question: UndescribedColumns | Path | None) -> None:
        if question is None:
            runs = in_one_spelling([run for each in self.done for run in each.values()])
            self.then(runs, [name.name for each in self.done for name in each])
        elif isinstance(question, Path):
            DistanceDialog(self.bar.window(), question, self._take_distance).open()
        else:
            dialog = MappingDialog(question, self.bar.window())
            dialog.mapped.connect(lambda _: self.go_on())
            dialog.open()

    def _take_distance(self, distance_mm: float) -> None:
        self.distance_mm = distance_mm
        self.go_on()


def _lacks_distance(recording: Recording) -> bool:
    montage = recording.montage
    return montage.kind is not Kind.HAEMOGLOBIN and not any(p.distance_mm for p in montage.pairs)


class DistanceDialog(QDialog):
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
