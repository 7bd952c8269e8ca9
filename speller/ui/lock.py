"""A button that one touch locks, and only a long press unlocks."""

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QPushButton

from speller.tasks.translations import tr
from speller.ui.controls import rename

HOLD_MS = 1500


class LockButton(QPushButton):
    locked_changed = Signal(bool)

    def __init__(self) -> None:
        super().__init__()
        self.locked = False
        self._just_unlocked = False
        self._hold = QTimer(self, singleShot=True, interval=HOLD_MS)
        self._hold.timeout.connect(self._unlock)
        self.pressed.connect(self._begin_press)
        self.released.connect(self._hold.stop)
        self.clicked.connect(self.lock)
        self._name()

    def _begin_press(self) -> None:
        self._just_unlocked = False
        if self.locked:
            self._hold.start()

    def lock(self) -> None:
        """Unless this is the release of the press that unlocked it."""
        if not (self.locked or self._just_unlocked):
            self._set(True)

    def _unlock(self) -> None:
        self._just_unlocked = True
        self._set(False)

    def _set(self, locked: bool) -> None:
        self.locked = locked
        self._name()
        self.locked_changed.emit(locked)

    def _name(self) -> None:
        rename(self, tr("Locked: hold to unlock") if self.locked else tr("Lock"))
