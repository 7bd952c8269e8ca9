"""The page for talking: the patient's screen, with a caregiver's few controls around it."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter

from decoding.progress import Progress
from drivers.source import Source
from speller.bedside.bedside import Bedside
from speller.bedside.readiness import load_for_talking, model_refusal
from speller.bench.check import warn_of_failed_check
from speller.errors import EXPECTED_ERRORS, SpellerError, explain
from speller.models.model import Model
from speller.sources.choice import open_source
from speller.switches.labels import labels_in
from speller.ui.caregiver.footer import Footer
from speller.ui.caregiver.keys import ChoosingKeys
from speller.ui.caregiver.question import QuestionDialog
from speller.ui.caregiver.status import patient_status, sensor_status
from speller.ui.controls import STRETCH, button, column, confirm, label, rename, row, set_look
from speller.ui.jobs import JobBar
from speller.ui.page import Page
from speller.ui.stage import Stage

NO_SOURCE = "No sensor has been chosen for this person. An operator does that under Set-up."
SIGNAL_WIDTH_PX = 400


class TalkPage(Page):
    set_up_wanted = Signal()
    keep_wanted = Signal(str)

    def __init__(self, bedside: Bedside, stage: Stage) -> None:
        super().__init__()
        self._bedside, self._stage = bedside, stage
        self._locked = False
        self._signal: Page | None = None
        self.jobs = JobBar()
        self.footer = Footer(bedside)
        self.patient_screen = stage.new_screen()
        self.start_button = button("Start", self._start_or_pause, "primary")
        self.ask_button = button("Ask a question…", self._ask_or_withdraw)
        self.again_button = button("Clear", self._start_again)
        self.signal_button = button("Signal", self._show_signal)
        self.night_button = button("Night", self._turn_night)
        self.monitor_button = button("Full screen", self._fill_monitor)
        self.sensor_status, self.patient_status = label(wrap=False), label(wrap=False)
        self._splitter = QSplitter(childrenCollapsible=False)
        self._keys = ChoosingKeys(bedside, self)
        self._lay_out()
        self._connect()

    def start(self, then: Callable[[], object] = lambda: None) -> None:
        """Load the model, connect the person's sensor unless one is connected, and listen."""
        profile, connected = self._bedside.profile, self._bedside.sensor is not None

        def prepare(progress: Progress) -> tuple[Model, Source | None]:
            model, chosen = load_for_talking(profile, progress), profile.settings.source
            if not connected and chosen is None:
                raise SpellerError(NO_SOURCE)
            return model, open_source(chosen) if chosen and not connected else None

        def begin(prepared: tuple[Model, Source | None]) -> None:
            model, source = prepared
            if source:
                self._bedside.connect(source)
            self._bedside.start_talking(model)
            warn_of_failed_check(self._bedside)
            then()

        self.footer.refusal = self._refusal()
        if not self.footer.refusal:
            self.jobs.run("Getting ready…", prepare, begin)

    def ask(self, question: str, answers: Sequence[str] | None) -> None:
        labels = labels_in(self._bedside.profile.settings.language)
        self._bedside.ask(question, answers or (labels.yes, labels.no, labels.dont_know))
        if not (self._bedside.loop or self._bedside.by_switch):
            self.start()

    def set_locked(self, locked: bool) -> None:
        self._locked = self._stage.window.locked = locked
        self.footer.setEnabled(not locked)

    def tick(self) -> None:
        bedside, free = self._bedside, not (self._locked or self._bedside.in_cued_run)
        rename(self.start_button, "Pause" if bedside.talk else "Start")
        rename(
            self.ask_button, "Stop asking" if bedside.switchboard.question else "Ask a question…"
        )
        self.start_button.setEnabled(free and not self.jobs.busy)
        for each in (self.ask_button, self.again_button, self.night_button):
            each.setEnabled(free)
        self.night_button.setChecked(bedside.night.active)
        filled = self._stage.window.isVisible()
        self.signal_button.setEnabled(not self._locked)
        self.monitor_button.setEnabled(not (self._locked and filled))
        self.monitor_button.setChecked(filled)
        for widget, (text, look) in (
            (self.sensor_status, sensor_status(bedside)),
            (self.patient_status, patient_status(bedside)),
        ):
            widget.setText(text)
            set_look(widget, look)
        self.footer.starting = self.jobs.busy
        self.footer.tick()
        if self._signal and self._signal.isVisible():
            self._signal.tick()

    def showEvent(self, event: QShowEvent) -> None:
        for window in (self.window(), self._stage.window):
            self._keys.watch(window)
        self.footer.refusal = self._refusal()
        self.tick()

    def _lay_out(self) -> None:
        self.start_button.setMinimumWidth(110)
        for each in (self.night_button, self.signal_button, self.monitor_button):
            each.setCheckable(True)
        self._splitter.addWidget(self.patient_screen)
        controls = row(
            self.start_button,
            self.ask_button,
            self.again_button,
            STRETCH,
            row(self.patient_status, self.sensor_status, spacing=24),
            STRETCH,
            self.night_button,
            self.signal_button,
            self.monitor_button,
        )
        parts = (controls, self.jobs, (self._splitter, 1), self.footer)
        self.setLayout(column(*parts, margin=8, spacing=4))

    def _connect(self) -> None:
        self._stage.tile_pressed.connect(self._press)
        self._stage.window.closed.connect(lambda: self._remember_monitor(False))
        self.footer.set_up_wanted.connect(self.set_up_wanted)
        self.footer.keep_wanted.connect(self.keep_wanted)

    def _refusal(self) -> str:
        try:
            refusal = model_refusal(self._bedside.profile)
        except EXPECTED_ERRORS as error:
            return explain(error)
        has_source = self._bedside.sensor or self._bedside.profile.settings.source
        return refusal or ("" if has_source else NO_SOURCE)

    def _start_or_pause(self) -> None:
        if self._bedside.talk:
            self._bedside.end()
        else:
            self.start()

    def _ask_or_withdraw(self) -> None:
        if self._bedside.switchboard.question:
            self._bedside.withdraw_question()
        else:
            QuestionDialog(self._bedside.profile, self.ask, self).open()

    def _start_again(self) -> None:
        switch = self._bedside.switchboard.menu_switch
        if (switch.draft.text or switch.view.text).strip():
            sure = switch.sure_text.strip() or "…"
            question = f"Throw away the unfinished sentence “{sure}”? It took long to spell."
            confirm(self, question, "Throw it away", self._bedside.start_again)
        else:
            self._bedside.start_again()

    def _press(self, key: str) -> None:
        if self._locked or self.jobs.busy:
            return
        talk = self._bedside.talk
        if talk and talk.sensor.stand_in and not self.footer.by_hand.isChecked():
            talk.want(key)
        else:
            self._bedside.press(key)
        self._stage.refresh()  # or a quick second click would land on tiles that are gone

    def _show_signal(self) -> None:
        if self._signal is None:
            from speller.ui.live_signal import LiveSignal

            self._signal = LiveSignal(self._bedside)
            self._splitter.addWidget(self._signal)
            self._splitter.setSizes([self.width() - SIGNAL_WIDTH_PX, SIGNAL_WIDTH_PX])
        self._signal.setVisible(self.signal_button.isChecked())

    def _turn_night(self) -> None:
        self._bedside.turn_night(self.night_button.isChecked())

    def _fill_monitor(self) -> None:
        on = self.monitor_button.isChecked()
        self._stage.fill_monitor(on)
        self._remember_monitor(on and self._stage.other_monitor is not None)

    def _remember_monitor(self, on: bool) -> None:
        look = self._bedside.profile.settings.look
        if on != look.second_screen:
            self._bedside.change_settings(look=replace(look, second_screen=on))
