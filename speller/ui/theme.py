"""The two themes, and the colour and shape that mark each task."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from string import Template

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from assets import ASSETS
from speller.tasks.catalogue import task_named
from speller.tasks.translations import caregivers_language


@dataclass(frozen=True)
class Theme:
    """The colours of a theme, as "#rrggbb". The style sheet refers to them by field name."""

    name: str
    background: str
    surface: str  # tiles and cards
    raised: str  # buttons, and the track of a bar
    line: str
    text: str
    muted: str
    accent: str
    on_accent: str  # text on the accent, on a task's colour, or on good, caution or bad
    good: str
    caution: str
    bad: str
    tasks: tuple[str, ...]  # from Okabe and Ito's palette for colour blindness


DARK = Theme(
    name="dark",
    background="#11151a",
    surface="#1d242d",
    raised="#2b3542",
    line="#3a4655",
    text="#f2f4f7",
    muted="#9aa6b5",
    accent="#56b4e9",
    on_accent="#11151a",
    good="#3ecf8e",
    caution="#f0b429",
    bad="#ff7b72",
    tasks=("#56b4e9", "#e69f00", "#cc79a7", "#2fc49a"),
)
LIGHT = Theme(
    name="light",
    background="#f1f3f6",
    surface="#ffffff",
    raised="#e0e5ec",
    line="#c2cad5",
    text="#161b22",
    muted="#556170",
    accent="#0067a5",
    on_accent="#ffffff",
    good="#0b7a4b",
    caution="#8f5f00",
    bad="#c0261d",
    tasks=("#0067a5", "#a85a00", "#a23b76", "#007a59"),
)
THEMES = {theme.name: theme for theme in (DARK, LIGHT)}

SHAPES = ("●", "▲", "■", "◆")
REST_SHAPE = "○"


class _Current(QObject):
    changed = Signal()
    theme = DARK


_current = _Current()
theme_changed = _current.changed  # for widgets that keep colours instead of asking as they paint


def theme() -> Theme:
    """The theme that is in force."""
    return _current.theme


def task_mark(
    task: str | None, tasks: Sequence[str], colours: Theme | None = None
) -> tuple[str, str]:
    """The shape and colour of one of a person's tasks. Anything else is marked as rest."""
    colours = colours or theme()
    if task is None or task not in tasks:
        return REST_SHAPE, colours.muted
    place = tasks.index(task) % len(SHAPES)
    return SHAPES[place], colours.tasks[place]


def apply_theme(name: str) -> None:
    """Style the whole application."""
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    sheet = Template((ASSETS / "style" / "widgets.qss").read_text(encoding="utf-8"))
    style = sheet.substitute(asdict(THEMES[name]), folder=(ASSETS / "style").as_posix())
    if style == app.styleSheet():
        return
    _current.theme = THEMES[name]
    if not app.styleSheet():
        app.setStyle("Fusion")
    app.setPalette(_palette(theme()))
    app.setStyleSheet(style)
    theme_changed.emit()


def _palette(colours: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(colours.raised), QColor(colours.background))
    for colour, roles in (
        (colours.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (colours.surface, (role.Base, role.ToolTipBase)),
        (colours.background, (role.AlternateBase,)),
        (colours.muted, (role.PlaceholderText,)),
        (colours.accent, (role.Highlight, role.Link, role.Accent)),
        (colours.on_accent, (role.HighlightedText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(colours.muted))
    return palette


def task_caption(task: str, tasks: Sequence[str]) -> tuple[str, str]:
    """A task's shape and title in the caregiver's language, and its colour."""
    shape, colour = task_mark(task, tasks)
    return f"{shape} {task_named(task, caregivers_language()).title}", colour
