"""Whole sets of menus coming and going: import, export, the paper board and earlier versions."""

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPageLayout
from PySide6.QtWidgets import QDialog, QMenu, QWidget

from fileio.text_files import AmbiguousEncodingError
from speller.errors import SpellerError
from speller.menus.editing import add_as_menu, rename_home
from speller.menus.entries import Imported, tidy
from speller.menus.files import RECOGNISED, read_menus, write_menus
from speller.menus.starter import starter_menus
from speller.menus.store import Version
from speller.menus.tree import MenuSet
from speller.tasks.translations import tr, tr_fault, tr_noop, translated
from speller.ui.controls import button, row, tell, tr_keys
from speller.ui.dialogs import ask_file, ask_where
from speller.ui.editor.dialogs import EncodingDialog, ImportDialog, VersionsDialog, when
from speller.ui.editor.document import Document
from speller.ui.editor.paper import paint_sheets, paper_sheets, write_pdf
from speller.ui.jobs import JobBar

_PATTERNS = " ".join(f"*{suffix}" for suffix in RECOGNISED)
_EXPORTS = {
    tr_noop("Everything, with pictures and sounds"): "obz",
    tr_noop("Text outline"): "txt",
    tr_noop("Spreadsheet"): "csv",
    tr_noop("One Open Board"): "obf",
}


class Transfers(QWidget):
    """The toolbar's buttons for importing, exporting, printing and restoring the menus."""

    done = Signal(str)

    def __init__(self, document: Document, jobs: JobBar) -> None:
        super().__init__()
        self.language = "en"  # of the paper board, and of exported boards
        self._document, self._jobs = document, jobs
        paper = button(tr("Paper board"), lambda: None)
        paper.setMenu(ways := QMenu(paper))
        ways.addAction(tr("Print…"), self._ask_printer)
        ways.addAction(
            tr("Save as PDF…"),
            lambda: ask_where(self, tr("Paper board"), "menus", {"PDF": "pdf"}, self.save_pdf),
        )
        export = button(
            tr("Export…"),
            lambda: ask_where(self, tr("Export"), "menus", tr_keys(_EXPORTS), self.export_file),
        )
        imports = tr("Menus, phrase lists and boards ({patterns})", patterns=_PATTERNS)
        self.outgoing = (export, paper)
        self.setLayout(
            row(
                button(tr("Earlier versions…"), self._list_versions),
                button(
                    tr("Import…"), lambda: ask_file(self, tr("Import"), imports, self.import_file)
                ),
                *self.outgoing,
                spacing=6,
            )
        )
        jobs.busy_changed.connect(self.setDisabled)  # a second job would cancel the first

    def import_file(self, path: Path, encoding: str | None = None) -> None:
        """Read the file and show what it holds. Nothing changes until the caregiver says so."""
        self._jobs.run(
            tr("Reading {name}…", name=path.name),
            lambda _: _read(path, encoding),
            lambda found: self._offer(path, found),
        )

    def export_file(self, path: Path) -> None:
        """Write the menus in the format of the path's suffix, and say what it could not hold."""

        def finish(losses: tuple[str, ...]) -> None:
            exported = tr("Exported to {name}.", name=path.name)
            self.done.emit(exported)
            if losses:
                tell(self, "\n\n".join((exported, *map(tr_fault, losses))))

        menus, language = self._document.menus, self.language
        self._jobs.run(
            tr("Writing {name}…", name=path.name),
            lambda _: write_menus(menus, path, language),
            finish,
        )

    def save_pdf(self, path: Path) -> None:
        """Write the paper board as a PDF, in the background."""
        sheets = paper_sheets(self._document.menus, self.language)
        self._jobs.run(
            tr("Drawing the paper board…"),
            lambda progress: write_pdf(sheets, path, progress),
            lambda _: self.done.emit(
                tr("Saved {count} pages as {name}.", count=len(sheets), name=path.name)
            ),
        )

    def _ask_printer(self) -> None:
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        def print_board() -> None:
            sheets = paper_sheets(self._document.menus, self.language)
            self._jobs.run(
                tr("Printing the paper board…"),
                lambda progress: paint_sheets(sheets, printer, progress),
                lambda _: self.done.emit(
                    tr("Sent {count} pages to the printer.", count=len(sheets))
                ),
            )

        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageOrientation(QPageLayout.Orientation.Landscape)
        dialog = QPrintDialog(printer, self)
        dialog.setOption(QPrintDialog.PrintDialogOption.PrintPageRange, False)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.finished.connect(lambda accepted: print_board() if accepted else None)
        QDialog.open(dialog)  # its own `open` wants a slot by name

    def _offer(self, path: Path, found: Imported | AmbiguousEncodingError) -> None:
        if isinstance(found, AmbiguousEncodingError):
            EncodingDialog(self, found.samples, lambda name: self.import_file(path, name)).open()
            return
        if found.menus.menus[found.menus.home].name == "Home":  # the file gave it no name
            named = rename_home(found.menus, translated("Home", self.language))
            found = Imported(named, found.warnings)
        name = tidy(path.stem) or tr("Imported")

        def add() -> None:
            self._take(
                add_as_menu(self._document.menus, found.menus, name),
                tr("Imported “{name}”", name=name),
            )

        def replace() -> None:
            self._take(found.menus, tr("Replaced the menus with “{name}”", name=name))

        ImportDialog(self, found, replace, None if self._document.unreadable else add).open()

    def _take(self, menus: MenuSet, change: str) -> None:
        try:
            self._document.apply(menus, change)
        except SpellerError as error:
            tell(self, tr_fault(str(error)))

    def _list_versions(self) -> None:
        self._jobs.run(
            tr("Looking for earlier versions…"),
            lambda _: self._document.store.versions(),
            lambda versions: VersionsDialog(self, versions, self._restore).open(),
        )

    def _restore(self, version: Version | None) -> None:
        change = (
            tr("Restored the version of {time}", time=when(version))
            if version
            else tr("Restored the starter menus")
        )
        store, language = self._document.store, self.language
        self._jobs.run(
            tr("Restoring…"),
            lambda _: store.load(version.number) if version else starter_menus(language),
            lambda menus: self._take(menus, change),
        )


def _read(path: Path, encoding: str | None) -> Imported | AmbiguousEncodingError:
    try:
        return read_menus(path, encoding)
    except AmbiguousEncodingError as doubt:
        return doubt
