"""Edit a protocol, and keep it under a name of its own."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QLineEdit, QSpinBox, QWidget

from decoding.folds import FEWEST_TRIALS_A_CLASS
from speller.bench.protocols import (
    LONGEST_REST_S,
    MOST_TRIALS,
    ProtocolStore,
    parse_pauses,
    presets,
)
from speller.profiles.settings import Settings
from speller.sessions.timing import Timing
from speller.ui.controls import form, named, row
from speller.ui.dialogs import FormDialog

OWN_TIMING = "Time a trial as when this person talks"
ABOUT = "Every block holds each task and rest equally often, in a random order."


class ProtocolDialog(FormDialog):
    """Edits a copy of the chosen protocol: its trials, blocks, timing and rests."""

    def __init__(self, parent: QWidget, store: ProtocolStore, settings: Settings) -> None:
        super().__init__(parent, "Edit the protocol")
        self._store, self._base = store, (base := store.chosen())
        timing = base.timing or settings.timing
        self.name = QLineEdit(base.name + ", edited" * (base in presets()), maxLength=60)
        self.trials = QSpinBox(
            minimum=FEWEST_TRIALS_A_CLASS, maximum=MOST_TRIALS, value=base.trials
        )
        self.block_trials = QSpinBox(minimum=1, maximum=MOST_TRIALS, value=base.block_trials)
        self.own_timing = named(QCheckBox(OWN_TIMING), OWN_TIMING)
        self.read = _seconds(timing.read_s, 1, 30)
        self.task = _seconds(timing.task_s, 2, 40)
        self.settle = _seconds(timing.settle_s, 0, 20)
        self.lead, self.jitter = _seconds(base.lead_s), _seconds(base.jitter_s)
        self.pauses = QLineEdit(" ".join(f"{pause_s:g}" for pause_s in base.pauses_s))
        self.pauses.setPlaceholderText("None, or seconds in turn: 0 0 8")
        self._lay_out()
        for phase in (self.read, self.task, self.settle):
            self.own_timing.toggled.connect(phase.setDisabled)
        self.own_timing.setChecked(base.timing is None)

    def save(self) -> None:
        """Store the protocol for this person."""
        timing = Timing(self.read.value(), self.task.value(), self.settle.value())
        protocol = replace(
            self._base,
            name=" ".join(self.name.text().split()),
            about="",
            trials=self.trials.value(),
            block_trials=self.block_trials.value(),
            timing=None if self.own_timing.isChecked() else timing,
            lead_s=self.lead.value(),
            pauses_s=parse_pauses(self.pauses.text()),
            jitter_s=self.jitter.value(),
        )
        self._store.keep(protocol)

    def _lay_out(self) -> None:
        blocks = {
            "Trials of each task": self.trials,
            "Of them in one block": self.block_trials,
            "Rest before a block": self.lead,
            "Extra rest after trials": self.pauses,
            "At random, more by up to": self.jitter,
        }
        phases = {"Reading": self.read, "Doing the task": self.task, "Settling": self.settle}
        trial = form(phases)
        trial.insertRow(0, self.own_timing)
        both = row((form(blocks), 3), (trial, 2), spacing=24)
        self.setMinimumWidth(820)
        self.lay_out(ABOUT, form({"Name": self.name}), both)


def _seconds(value: float, least: float = 0, most: float = LONGEST_REST_S) -> QDoubleSpinBox:
    return QDoubleSpinBox(minimum=least, maximum=most, decimals=1, suffix=" s", value=value)
