"""The common controls, each with an accessible name, and with users' text kept plain."""

from collections.abc import Callable, Mapping, Sequence
from typing import Literal, TypeVar

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QBoxLayout,
    QComboBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMessageBox,
    QPushButton,
    QScrollArea,
    QSlider,
    QVBoxLayout,
    QWidget,
)

from speller.tasks.translations import Phrase, tr

W = TypeVar("W", bound=QWidget)
V = TypeVar("V")
B = TypeVar("B", bound=QBoxLayout)

LabelLook = Literal["", "title", "heading", "muted", "good", "caution", "bad"]
ButtonLook = Literal["", "primary", "danger", "tab", "side"]

ENGLISH_NAME = "english"  # the property by which a control is translated again

STRETCH = None
Part = QWidget | QLayout | tuple[QWidget | QLayout, int] | None  # (part, stretch), or STRETCH

HOLD_MS = 1500


def set_look(widget: QWidget, look: str) -> None:
    """Give a widget one of the style sheet's looks."""
    if widget.property("look") != look:
        widget.setProperty("look", look)
        for each in (widget, *widget.findChildren(QWidget)):  # a look styles what is inside it too
            each.style().unpolish(each)
            each.style().polish(each)
            QWidget.update(each)  # in PySide6 6.8, a list's own `update` wants an index


def named(widget: W, name: str) -> W:
    """Set a widget's accessible name, keep its English for `retranslate`, and return the widget."""
    widget.setProperty(ENGLISH_NAME, name.english if isinstance(name, Phrase) else None)
    widget.setAccessibleName(name)
    return widget


def label(text: str = "", look: LabelLook = "", *, wrap: bool = True) -> QLabel:
    """A label that shows its text literally, never as HTML."""
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setWordWrap(wrap)
    widget.setProperty("look", look)
    return widget


def show_text(words: QLabel, text: str, look: str = "") -> None:
    """Give a label its text, and hide it while it has none."""
    words.setText(text)
    words.setVisible(bool(text))
    set_look(words, look)


def button(text: str, act: Callable[[], object], look: ButtonLook = "") -> QPushButton:
    """A push button that calls `act` with no arguments."""
    widget = named(QPushButton(text.replace("&", "&&")), text)
    widget.setProperty("look", look)
    widget.clicked.connect(lambda: act())
    widget.setAutoDefault(True)  # Enter presses it too, as Space may be a patient's switch
    return widget


def rename(widget: QPushButton, text: str) -> None:
    """Change a button's text and accessible name. It is cheap enough for every frame."""
    if widget.accessibleName() != text:
        named(widget, text).setText(text)


def choice(name: str, options: Mapping[str, object], current: object = None) -> QComboBox:
    """A drop-down of {what is shown: its `currentData`}."""
    widget = named(QComboBox(), name)
    for text, value in options.items():
        widget.addItem(text, value)
    widget.setCurrentIndex(max(0, widget.findData(current)))
    return widget


def tr_keys(options: Mapping[str, V]) -> dict[str, V]:
    """The same options, with their keys translated into the caregiver's language."""
    return {tr(text): value for text, value in options.items()}


def row(*parts: Part, margin: int = 0, spacing: int = 10) -> QHBoxLayout:
    """Lay parts out side by side. `margin` and `spacing` are in pixels."""
    return _filled(QHBoxLayout(), parts, margin, spacing)


def column(*parts: Part, margin: int = 0, spacing: int = 10) -> QVBoxLayout:
    """Lay parts out from top to bottom. `margin` and `spacing` are in pixels."""
    return _filled(QVBoxLayout(), parts, margin, spacing)


def form(fields: Mapping[str, QWidget | QLayout]) -> QFormLayout:
    """Labelled fields. A field with no accessible name takes its label's."""
    layout = QFormLayout()
    layout.setSpacing(10)
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    for name, field in fields.items():
        if isinstance(field, QWidget) and not field.accessibleName():
            field.setAccessibleName(name)
        caption = label(name, "muted", wrap=False)
        caption.setContentsMargins(0, 2, 0, 2)  # or it stands higher than the field's text
        layout.addRow(caption, field)
    return layout


def card(*parts: Part) -> QFrame:
    """A framed panel that holds the parts in a column."""
    frame = QFrame()
    frame.setProperty("look", "card")
    frame.setLayout(column(*parts, margin=16))
    return frame


def scrolling(layout: QLayout) -> QScrollArea:
    """Put a layout in a scroll area, in which the wheel never changes a field's value."""
    content = QWidget()
    content.setLayout(layout)
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setWidget(content)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    guard = _WheelGuard(area)
    for field in content.findChildren(QWidget):
        if isinstance(field, QComboBox | QAbstractSpinBox | QSlider):
            field.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
            field.installEventFilter(guard)
    return area


class _WheelGuard(QObject):
    """The wheel scrolls the page, and leaves alone the fields that pass under the pointer."""

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if is_wheel := event.type() == QEvent.Type.Wheel:
            event.ignore()
        return is_wheel


def tell(parent: QWidget, text: str) -> QMessageBox:
    """Show a message without blocking the caller."""
    box = _message_box(parent, text)
    box.open()
    return box


def confirm(parent: QWidget, question: str, yes: str, act: Callable[[], object]) -> QMessageBox:
    """Ask without blocking the caller, and `act` only on `yes`. Cancel is the default."""
    box = _message_box(parent, question)
    box.addButton(yes, QMessageBox.ButtonRole.AcceptRole).clicked.connect(lambda: act())
    box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
    box.open()
    return box


def _message_box(parent: QWidget, text: str) -> QMessageBox:
    box = QMessageBox(parent)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setWindowTitle("Speller")
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box


def _filled(layout: B, parts: Sequence[Part], margin: int, spacing: int) -> B:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for entry in parts:
        part, stretch = entry if isinstance(entry, tuple) else (entry, 0)
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QWidget):
            layout.addWidget(part, stretch)
        else:
            layout.addLayout(part, stretch)
    return layout


class LockButton(QPushButton):
    """A button that one touch locks, and only a long press unlocks."""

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
        """Lock, unless this click is the release of the press that has just unlocked it."""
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


class LivePage(QWidget):
    """A page that is updated in every frame while it shows."""

    def tick(self) -> None:
        """Show the bedside's present state."""
