"""The page for talking: the patient's screen, with a caregiver's few controls around it."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QSplitter

from decoding.progress import Progress
from drivers.source import Source
from speller.bedside.bedside import Bedside
from speller.bedside.readiness import load_for_talking
from speller.bench.check import heed_last_check
from speller.errors import SpellerError
from speller.models.model import Model
from speller.sources.choice import open_source
from speller.switches.switch import Meaning
from speller.switches.unfolding import labels_in
from speller.tasks.translations import tr
from speller.ui.caregiver.messages import MessageBand
from speller.ui.controls import LivePage, button, column, confirm, rename, row, set_look
from speller.ui.jobs import JobBar
from speller.ui.stage import Stage
from speller.ui.status import NO_SOURCE, start_refusal
from speller.ui.talk.manual_input import ChoosingKeys, Hints
from speller.ui.talk.question import QuestionDialog

SIGNAL_WIDTH_PX = 400


class TalkPage(LivePage):
    """The Talk tab: starts and pauses listening, asks questions, and shows the last messages."""

    keep_wanted = Signal(str)

    def __init__(self, bedside: Bedside, stage: Stage) -> None:
        super().__init__()
        self._bedside, self._stage = bedside, stage
        self._locked = False
        self._signal: LivePage | None = None
        self.jobs = JobBar()
        self.hints = Hints(bedside)
        self.keep_button = button(
            tr("Keep as a tile"), lambda: self.keep_wanted.emit(self._spelled())
        )
        self.messages = MessageBand(bedside.announcer, self.keep_button)
        self.patient_screen = stage.new_screen()
        self.start_button = button(tr("Start"), self._start_or_pause, "primary")
        self.ask_button = button(tr("Ask a question…"), self._ask_or_withdraw)
        self.again_button = button(tr("Clear"), self._start_again)
        self.signal_button = button(tr("Signal"), self._show_signal)
        self.night_button = button(tr("Night"), self._turn_night)
        self.monitor_button = button(tr("Full screen"), self._fill_monitor)
        self._splitter = QSplitter(childrenCollapsible=False)
        self._surround = QFrame()
        self._keys = ChoosingKeys(bedside, self)
        self._lay_out()
        self._connect()

    @property
    def dark(self) -> bool:
        """Whether it shows a dark patient's screen, which nothing around it should outshine."""
        return self.isVisible() and self.patient_screen.scene.dark

    @property
    def _shows_signal(self) -> bool:
        return self._signal is not None and self._signal.isVisible()

    def start(self) -> None:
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
            heed_last_check(self._bedside)

        self._bedside.troubles.clear("start")
        if not start_refusal(self._bedside):  # the status says why not
            self.jobs.run(tr("Getting ready…"), prepare, begin)

    def ask(self, question: str, answers: Sequence[str] | None) -> None:
        """Ask a closed question, and start listening. No `answers` means yes, no or don't know."""
        labels = labels_in(self._bedside.profile.settings.language)
        self._bedside.ask(question, answers or (labels.yes, labels.no, labels.dont_know))
        self._listen()

    def ask_openly(self, question: str) -> None:
        """Ask a question to be answered from the menus or keyboard, and start listening."""
        self._bedside.ask_openly(question)
        self._listen()

    def set_locked(self, locked: bool) -> None:
        """Disable or enable the controls that a stray touch could set off."""
        self._locked = self._stage.window.locked = locked
        for each in (self.hints, self.keep_button):
            each.setEnabled(not locked)

    def retranslate(self) -> None:
        """Make the signal panel anew, in the caregiver's present language."""
        if old := self._signal:
            self._signal = None
            old.setParent(None)
            old.deleteLater()
            self._show_signal()

    def tick(self) -> None:
        """Update the buttons, the hints, the messages, and the signal if it shows."""
        bedside, free = self._bedside, not (self._locked or self._bedside.in_cued_run)
        rename(self.start_button, tr("Pause") if bedside.talk else tr("Start"))
        rename(self.ask_button, tr("Stop asking") if self._asking else tr("Ask a question…"))
        self.start_button.setEnabled(free and not self.jobs.busy)
        for each in (self.ask_button, self.again_button, self.night_button):
            each.setEnabled(free)
        self.night_button.setChecked(bedside.night.active)
        filled = self._stage.window.isVisible()
        self.signal_button.setEnabled(not self._locked)
        self.monitor_button.setEnabled(not (self._locked and filled))
        self.monitor_button.setChecked(filled)
        self.hints.setVisible(not self.jobs.busy)
        self.hints.tick()
        self.keep_button.setVisible(bool(self._spelled()))
        self.messages.tick(calm=self.dark)
        set_look(self._surround, "calm-idle" if self.dark and not self._shows_signal else "")
        if self._signal and self._shows_signal:
            self._signal.tick()

    def showEvent(self, event: QShowEvent) -> None:
        for window in (self.window(), self._stage.window):
            self._keys.watch(window)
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
            (self.hints, 1),
            (self.jobs, 1),
            self.night_button,
            self.signal_button,
            self.monitor_button,
        )
        parts = (controls, (self._splitter, 1), self.messages)
        self._surround.setLayout(layout := column(*parts, spacing=2))
        layout.setContentsMargins(8, 4, 8, 2)
        self.setLayout(column(self._surround))

    def _connect(self) -> None:
        self._stage.tile_pressed.connect(self._press)
        self._stage.window.closed.connect(lambda: self._remember_monitor(False))
        self.jobs.busy_changed.connect(self.hints.setHidden)
        self.jobs.failed.connect(self._show_failure)

    def _show_failure(self, why: str) -> None:
        self.jobs.hide()  # or its words would push the tiles down
        self._bedside.troubles.report("start", why)

    def _spelled(self) -> str:
        """The last message, if it was spelled and no tile says it yet."""
        said, switchboard = self._bedside.announcer.last, self._bedside.switchboard
        if not said or said.outcome.tile or said.outcome.meaning is not Meaning.MESSAGE:
            return ""
        return "" if said.outcome.text in switchboard.messages else said.outcome.text

    def _start_or_pause(self) -> None:
        if self._bedside.talk:
            self._bedside.end()
        else:
            self.start()

    def _listen(self) -> None:
        if not (self._bedside.loop or self._bedside.by_switch):
            self.start()

    @property
    def _asking(self) -> bool:
        return bool(self._bedside.switchboard.question or self._bedside.switchboard.open_question)

    def _ask_or_withdraw(self) -> None:
        if self._asking:
            self._bedside.withdraw_question()
        else:
            QuestionDialog(self._bedside.profile, self.ask, self.ask_openly, self).open()

    def _start_again(self) -> None:
        switch = self._bedside.switchboard.menu_switch
        if (switch.draft.text or switch.view.text).strip():
            sure = switch.sure_text.strip() or "…"
            question = tr(
                "Throw away the unfinished sentence “{sure}”? It took long to spell.", sure=sure
            )
            confirm(self, question, tr("Throw it away"), self._bedside.start_again)
        else:
            self._bedside.start_again()

    def _press(self, key: str) -> None:
        if self._locked or self.jobs.busy:
            return
        talk = self._bedside.talk
        if talk and talk.sensor.stand_in and not self.hints.by_hand.isChecked():
            talk.want(key)
        else:
            self._bedside.press(key)
        self._stage.refresh()  # or a quick second click would land on tiles that are gone

    def _show_signal(self) -> None:
        if self._signal is None:
            from speller.ui.signal.panel import LiveSignal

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
