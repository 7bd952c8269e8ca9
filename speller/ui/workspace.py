"""One person's part of the window: their pages, and the timers that drive the bedside."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import (
    QFrame,
    QPushButton,
    QSizePolicy,
    QStackedLayout,
    QStackedWidget,
    QWidget,
)

from speller.bedside.bedside import Bedside
from speller.bedside.notifier import Notifier
from speller.bedside.surroundings import Surroundings
from speller.errors import EXPECTED_ERRORS
from speller.profiles.profile import Profile
from speller.tasks.translations import tr, tr_noop
from speller.ui.caregiver.call import CallScreen, WaitingDialogs
from speller.ui.caregiver.entries import entry_in_brief
from speller.ui.controls import LivePage, LockButton, button, column, label, row, set_look
from speller.ui.retranslation import retranslate, use_language
from speller.ui.stage import Stage
from speller.ui.status import Remedy, StatusKeeper
from speller.ui.status_bar import SpeedBox, StatusBar
from speller.ui.talk.page import TalkPage
from speller.ui.theme import apply_theme
from speller.voice.line import Outputs
from speller.voice.speaker import Speaker

if TYPE_CHECKING:
    from speller.ui.caregiver.menus import MenusPage

TICK_MS = 33
WATCH_MS = 2  # for a trial's last sample, so that new tiles do not wait for the next frame
WATCH_FROM_S = 2.0
NAME_PX = 520
TALK, MENUS, WORDS, HISTORY, SETTINGS, SET_UP = (
    tr_noop("Talk"),
    tr_noop("Menus"),
    tr_noop("Words"),
    tr_noop("History"),
    tr_noop("Settings"),
    tr_noop("Set-up"),
)


class Workspace(QWidget):
    """Owns one person's bedside, and shows their tabs, status bar and calls."""

    leave_wanted = Signal()

    def __init__(
        self, profile: Profile, outputs: Outputs | None = None, *, demo: bool = False
    ) -> None:
        super().__init__()
        self._demo = demo
        settings = profile.settings
        apply_theme(settings.look.theme)
        use_language(settings.caregiver_language)
        speaker = Speaker(settings.voice, settings.language, self, outputs=outputs)
        self.bedside = Bedside(Surroundings(profile, speaker))
        self.stage = Stage(self.bedside, self)
        self.notifier = Notifier(self.bedside)
        self._status = StatusKeeper(self.bedside)
        self.speed = SpeedBox(self.bedside)
        self.status_bar = StatusBar(self.speed)
        self.call = CallScreen(self.bedside, self.stage.new_screen())
        self._dialogs = WaitingDialogs()
        self.lock = LockButton()
        self.talk = TalkPage(self.bedside, self.stage)
        # The others are made when first opened, so that the window is up at once.
        self._makers: dict[str, Callable[[], QWidget]] = {
            TALK: lambda: self.talk,
            MENUS: self._menus_page,
            WORDS: self._words_page,
            HISTORY: self._history_page,
            SETTINGS: self._settings_page,
            SET_UP: self._operator_page,
        }
        self._made: dict[str, QWidget] = {}
        self._pages = QStackedWidget()
        self._tab_bar = QFrame()
        self.tabs = {name: self._tab(name) for name in self._makers}
        self._people = button(tr("People"), self.leave_wanted.emit, "tab")
        self._lay_out()
        self.lock.locked_changed.connect(self._set_locked)
        self.status_bar.dismissed.connect(self._status.dismiss)
        self.status_bar.remedy_wanted.connect(self._remedy)
        self.talk.keep_wanted.connect(self._keep)
        self.timer = QTimer(self, interval=TICK_MS, timerType=Qt.TimerType.PreciseTimer)
        self.timer.timeout.connect(self.tick)
        self.timer.start()
        self._watch = QTimer(self, interval=WATCH_MS, timerType=Qt.TimerType.PreciseTimer)
        self._watch.timeout.connect(self._look_for_last_sample)
        self.show_page(TALK)

    def page(self, name: str) -> QWidget:
        """The page under that tab, which is made when it is first asked for."""
        if name not in self._made:
            self._made[name] = self._makers[name]()
            self._pages.addWidget(self._made[name])
        return self._made[name]

    def show_page(self, name: str) -> None:
        """Switch to the tab of that English name."""
        self._pages.setCurrentWidget(self.page(name))
        for each, tab in self.tabs.items():
            tab.setChecked(each == name)
        self._status.look_again()

    def tick(self) -> None:
        """Advance the bedside by one frame, and update everything that shows it."""
        if self._watch.isActive():
            self._look_for_last_sample()
        self._tick_bedside()
        if not self._demo:
            self.notifier.tick()
        self._show_call()
        self.stage.refresh()
        self._show_status()
        if isinstance(page := self._pages.currentWidget(), LivePage):
            page.tick()
        if self.bedside.decision_in_s > WATCH_FROM_S:
            self._watch.stop()
        elif not self._watch.isActive():
            self._watch.start()

    def reason_to_stay(self) -> str:
        """What leaving now would cut short, if anything."""
        if unsaved := getattr(self._made.get(MENUS), "unsaved", ""):
            return tr("The last change to the menus is not saved. {unsaved}", unsaved=unsaved)
        if self.bedside.speaker.ringing:
            return tr("{name} is calling for help.", name=self.bedside.profile.name)
        if self.bedside.loop and self.bedside.sensor and not self.bedside.sensor.stand_in:
            return tr(
                "{name} is using the sensor, and cannot start it again.",
                name=self.bedside.profile.name,
            )
        if self.bedside.by_switch:
            return tr(
                "{name} is using their switch, and cannot start it again.",
                name=self.bedside.profile.name,
            )
        return ""

    def shut_down(self) -> None:
        """Stop the timers, then the sensor and its recording, and last the voice."""
        self.timer.stop()
        self._watch.stop()
        self.stage.fill_monitor(False)
        self._dialogs.cancel()
        self.hide()
        self.bedside.close()
        self.bedside.speaker.close()

    def _show_call(self) -> None:
        bedside, window = self.bedside, self.window()
        if bedside.speaker.ringing and self.call.isHidden() and window.isMinimized():
            window.setWindowState(window.windowState() & ~Qt.WindowState.WindowMinimized)
        self._dialogs.follow(window, ringing=bedside.speaker.ringing)
        choosing = bedside.talk is not None or bedside.by_switch
        self.call.tick(with_tiles=choosing and not self.stage.window.isVisible())

    def _show_status(self) -> None:
        self._status.starting = self.talk.jobs.busy
        status = self._status.status()
        if self.stage.window.isVisible():
            self.stage.window.show_status(status)
        if status.remedy is Remedy.SET_UP and (self.lock.locked or self.tabs[SET_UP].isChecked()):
            status = replace(status, remedy=None)
        if (unread := self.bedside.announcer.unread) and not self.tabs[TALK].isChecked():
            activity = status.activity + "   " + tr("Unread: {count}", count=len(unread))
            status = replace(status, activity=activity, news=entry_in_brief(unread[-1]))
        self.status_bar.show_status(status, calm=self.bedside.night.active or self.talk.dark)
        set_look(self._tab_bar, "calm-idle" if self.talk.dark else "bar")
        self.speed.tick()

    def _remedy(self, remedy: str) -> None:
        if remedy == Remedy.SET_UP:
            self.show_page(SET_UP)
        else:
            self._show_patient()

    def _look_for_last_sample(self) -> None:
        if self.bedside.sensor:
            self.bedside.sensor.poll()
        if self.bedside.decision_in_s <= 0:
            self._tick_bedside()
            self.stage.refresh()
            self.stage.paint_now()  # the rest of the window can wait

    def _tick_bedside(self) -> None:
        key_is_taken = self.bedside.by_switch and not self.talk.isVisible()  # for typing
        self.bedside.tick(self.stage.in_sight and not key_is_taken)

    def _lay_out(self) -> None:
        name = label("", "heading", wrap=False)
        name.ensurePolished()
        whole = self.bedside.profile.name
        name.setText(name.fontMetrics().elidedText(whole, Qt.TextElideMode.ElideRight, NAME_PX))
        name.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        name.setAlignment(
            Qt.AlignmentFlag.AlignRight
            | Qt.AlignmentFlag.AlignAbsolute
            | Qt.AlignmentFlag.AlignVCenter
        )
        set_look(bar := self._tab_bar, "bar")
        bar.setLayout(row(*self.tabs.values(), (name, 1), self._people, self.lock, margin=3))
        layers = QStackedLayout()
        layers.setStackingMode(QStackedLayout.StackingMode.StackAll)
        self.setLayout(column(bar, self.status_bar, (layers, 1), spacing=0))
        for layer in (self._pages, self.call):
            layers.addWidget(layer)
        self.call.hide()

    def _tab(self, name: str) -> QPushButton:
        tab = button(tr(name), lambda: self.show_page(name), "tab")
        tab.setCheckable(True)
        return tab

    def _show_patient(self) -> None:
        self.show_page(SET_UP if self.bedside.in_cued_run else TALK)

    def _set_locked(self, locked: bool) -> None:
        if locked:
            self._show_patient()
        others = [page for name, page in self._made.items() if name != TALK]
        for widget in (*self.tabs.values(), self._people, self.speed, *others):
            widget.setEnabled(not locked)
        self.talk.set_locked(locked)

    def _keep(self, sentence: str) -> None:
        try:
            self._menus().keep(sentence)
        except EXPECTED_ERRORS as error:
            self.bedside.troubles.note("keeping", error, "The sentence was not kept.")

    def _menus(self) -> "MenusPage":
        return cast("MenusPage", self.page(MENUS))

    def _menus_page(self) -> QWidget:
        from speller.ui.caregiver.menus import MenusPage

        return MenusPage(self.bedside, demo=self._demo)

    def _words_page(self) -> QWidget:
        from speller.ui.caregiver.neural_model import NeuralModelCard
        from speller.ui.caregiver.words import WordsPage

        page = WordsPage(self.bedside.profile.words, NeuralModelCard(self.bedside))
        page.changed.connect(self.bedside.switchboard.change)
        return page

    def _history_page(self) -> QWidget:
        from speller.ui.caregiver.history import HistoryPage

        page = HistoryPage(self.bedside)
        page.keep_wanted.connect(self._keep)
        return page

    def _settings_page(self) -> QWidget:
        from speller.ui.caregiver.settings import SettingsPage

        page = SettingsPage(self.bedside, self.notifier)
        page.language_changed.connect(lambda: self._menus().translate_starter(page))
        page.theme_changed.connect(self.stage.follow_theme)
        page.caregiver_language_changed.connect(self._follow_language)
        return page

    def _follow_language(self) -> None:
        """The conversation goes on. Pages are made anew, and the editor keeps its edits."""
        use_language(self.bedside.profile.settings.caregiver_language)
        for name in (MENUS, WORDS, HISTORY, SETTINGS):
            if page := self._made.pop(name, None):
                if name == MENUS:
                    self._menus().continue_from(cast("MenusPage", page))
                self._pages.removeWidget(page)
                page.deleteLater()
        retranslate(self)
        self.speed.name_speeds()
        self.talk.retranslate()
        self.show_page(SETTINGS)
        retranslate(self.stage.window)

    def _operator_page(self) -> QWidget:
        from speller.ui.operator.page import OperatorPage

        page = OperatorPage(self.bedside, self.stage)
        page.desk.language_changed.connect(lambda: self._menus().translate_starter(page))
        page.talk_wanted.connect(self._start_talking)
        return page

    def _start_talking(self) -> None:
        self.show_page(TALK)
        self.talk.start()
