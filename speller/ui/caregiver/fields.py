"""Controls that each stand for one setting, and save it as it changes."""

from collections.abc import Mapping
from dataclasses import replace
from functools import reduce
from typing import Any

from PySide6.QtCore import QSignalBlocker, QTime
from PySide6.QtWidgets import QCheckBox, QComboBox, QDoubleSpinBox, QSpinBox, QTimeEdit

from speller.bedside.bedside import Bedside
from speller.language.alphabets import LANGUAGES
from speller.ui.controls import choice, named

LANGUAGE_NAMES = {language.name: code for code, language in LANGUAGES.items()}


class Fields:
    """Makes controls for settings, each named by its path in `Settings`, like "look.theme"."""

    def __init__(self, bedside: Bedside) -> None:
        self._bedside = bedside
        self._readers: list[Any] = []

    def get(self, path: str) -> Any:
        """The stored value at that path."""
        return reduce(getattr, path.split("."), self._bedside.profile.settings)

    def set(self, path: str, value: object) -> None:
        """Store the value at that path, and put it in force at the bedside."""
        group, _, name = path.partition(".")
        changed = replace(self.get(group), **{name: value}) if name else value
        self._bedside.change_settings(**{group: changed})
        self.refresh()

    def refresh(self) -> None:
        """Show what is stored: another page may have changed it, or saving may have failed."""
        for control, show in self._readers:
            with QSignalBlocker(control):
                show()

    def choice(self, name: str, path: str, options: Mapping[str, object]) -> QComboBox:
        """A drop-down of {what is shown: the value stored}."""
        box = choice(name, options)
        box.currentIndexChanged.connect(lambda: self.set(path, box.currentData()))
        self._readers.append((box, lambda: box.setCurrentIndex(box.findData(self.get(path)))))
        return box

    def check(self, name: str, path: str) -> QCheckBox:
        """A check box for a setting that is on or off."""
        box = named(QCheckBox(name), name)
        box.toggled.connect(lambda on: self.set(path, on))
        self._readers.append((box, lambda: box.setChecked(self.get(path))))
        return box

    def whole(self, path: str, least: int, most: int, unit: str = "", step: int = 1) -> QSpinBox:
        """A spin box for a whole number."""
        box = QSpinBox(minimum=least, maximum=most, suffix=unit, singleStep=step)
        self._follow(box, path)
        return box

    def number(self, path: str, least: float, most: float, unit: str) -> QDoubleSpinBox:
        """A spin box for a number with one decimal."""
        box = QDoubleSpinBox(minimum=least, maximum=most, suffix=unit, decimals=1, singleStep=0.5)
        self._follow(box, path)
        return box

    def time_of_day(self, path: str) -> QTimeEdit:
        """A clock field for a setting in minutes since midnight."""
        box = QTimeEdit()
        box.setKeyboardTracking(False)
        box.timeChanged.connect(lambda time: self.set(path, time.hour() * 60 + time.minute()))
        self._readers.append((box, lambda: box.setTime(QTime(0, 0).addSecs(60 * self.get(path)))))
        return box

    def _follow(self, box: QSpinBox | QDoubleSpinBox, path: str) -> None:
        box.setKeyboardTracking(False)
        box.valueChanged.connect(lambda value: self.set(path, value))
        self._readers.append((box, lambda: box.setValue(self.get(path))))
