"""Switch the window to the caregiver's language, including the controls that are already open."""

from contextlib import suppress

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator
from PySide6.QtWidgets import QAbstractButton, QWidget

from speller.language.alphabets import LANGUAGES
from speller.profiles.profile import all_profiles
from speller.tasks.translations import ENGLISH, caregivers_language, tr, use_caregivers_language
from speller.ui.controls import ENGLISH_NAME, named


def use_language(language: str) -> None:
    """Use that language for Speller's own words, and for Qt's standard buttons and dialogs."""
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
    """The language of the People page: that of the last person, or else the computer's."""
    with suppress(OSError):
        if profiles := all_profiles()[0]:
            latest = max(profiles, key=lambda profile: profile.folder.stat().st_mtime)
            return latest.settings.caregiver_language
    code = QLocale.system().name().partition("_")[0]
    return code if code in LANGUAGES else ENGLISH


def retranslate(parent: QWidget) -> None:
    """Translate again every button text and accessible name under `parent` that came from `tr`."""
    for widget in parent.findChildren(QWidget):
        if english := widget.property(ENGLISH_NAME):
            named(widget, tr(english))
            if isinstance(widget, QAbstractButton):
                widget.setText(tr(english))
