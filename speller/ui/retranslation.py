"""The caregiver's language in the window: taking it up, and changing controls that stay open."""

from contextlib import suppress

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator
from PySide6.QtWidgets import QAbstractButton, QWidget

from speller.language.alphabets import LANGUAGES
from speller.profiles.profile import all_profiles
from speller.tasks.translations import ENGLISH, caregivers_language, tr, use_caregivers_language
from speller.ui.controls import ENGLISH_NAME, named


def use_language(language: str) -> None:
    """For Speller's own words, and for Qt's standard buttons and file dialogs."""
    app = QCoreApplication.instance()
    if app is None or language == caregivers_language():
        return
    use_caregivers_language(language)
    translator = app.findChild(QTranslator) or QTranslator(app)
    app.removeTranslator(translator)
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if language != ENGLISH and translator.load(f"qtbase_{language}", folder):
        app.installTranslator(translator)


def first_language() -> str:
    """Before anybody is opened: that of the person last worked with, or else the computer's."""
    with suppress(OSError):
        if profiles := all_profiles()[0]:
            latest = max(profiles, key=lambda profile: profile.folder.stat().st_mtime)
            return latest.settings.caregiver_language
    code = QLocale.system().name().partition("_")[0]
    return code if code in LANGUAGES else ENGLISH


def retranslate(parent: QWidget) -> None:
    """Every button's text, and every accessible name, that came from `tr`."""
    for widget in parent.findChildren(QWidget):
        if english := widget.property(ENGLISH_NAME):
            named(widget, tr(english))
            if isinstance(widget, QAbstractButton):
                widget.setText(tr(english))
