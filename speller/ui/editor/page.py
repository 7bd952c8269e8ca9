"""The menu editor's page: the tree beside the patient's screen and the chosen tile."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QStackedWidget, QWidget

from speller.errors import SpellerError
from speller.menus.editing import locate, update_tile
from speller.menus.store import MenuStore
from speller.menus.tree import MenuSet
from speller.switches.switch import Options
from speller.tasks.translations import tr, tr_noop
from speller.ui.controls import STRETCH, button, card, column, label, row, set_look
from speller.ui.editor.advice import AdvicePanel, with_quick_answers
from speller.ui.editor.arranging import Arranger
from speller.ui.editor.document import Document, Minutes, PersonContext
from speller.ui.editor.preview import Preview
from speller.ui.editor.tile_display import quotes_isolated
from speller.ui.editor.tile_form import Say, TileForm
from speller.ui.editor.transfers import Transfers
from speller.ui.jobs import JobBar

_HINT = tr_noop(
    "Choose a tile, in the list or in the picture, to change it.\n"
    "Drag a tile in the list to reorder it, or onto a menu to put it inside."
)
_DEMO = tr_noop("This is the demo. When you leave it, you can keep your changes as a new person.")


class MenuEditor(QWidget):
    """The whole editor. It is the only writer of `store`, so other edits go through `apply`."""

    changed = Signal(MenuSet)

    def __init__(
        self, store: MenuStore, say: Say, parent: QWidget | None = None, *, demo: bool = False
    ) -> None:
        """`say(words, recording)` is for the Listen button, like `Speaker.say`."""
        super().__init__(parent)
        self._person, self._demo = PersonContext(), demo
        self._document = Document(store, self)
        self.jobs = JobBar()
        self.arranger = Arranger(self._document)
        self.tree = self.arranger.tree
        self.advice = AdvicePanel()
        self.preview = Preview()
        self.form = TileForm(say, self.jobs)
        self.transfers = Transfers(self._document, self.jobs)
        self._lay_out()
        self._connect()
        self._add_shortcuts()
        self._refresh()
        self._show_status()

    @property
    def menus(self) -> MenuSet:
        """The menus as they stand, saved or not."""
        return self._document.menus

    @property
    def unsaved(self) -> str:
        """Why the last edit is not on disk, or "". Worth a warning before the app closes."""
        return self._document.unsaved

    def set_person(
        self,
        tasks: Sequence[str],
        tiles_per_page: int,
        minutes: Minutes | None,
        uses: Mapping[str, int],
        *,
        language: str = "en",
        text_scale: float = 1.0,
    ) -> None:
        """Say whom the menus are for. `minutes` is called off the GUI thread after an edit."""
        options = Options(tiles_per_page=tiles_per_page, language=language)
        self._person = PersonContext(tuple(tasks), options, minutes, uses, text_scale)
        self.transfers.language = language
        self._refresh()

    def apply(self, edit: Callable[[MenuSet], MenuSet], change: str) -> None:
        """An edit from outside, like `keep_sentence`. It is saved and undone like any other."""
        if self._document.unreadable:
            raise SpellerError(self._document.unreadable)
        self.form.commit()
        self._document.apply(edit(self.menus), change)

    def continue_from(self, other: "MenuEditor") -> None:
        """Take the place of an editor on the same store, with all that it could undo."""
        self._document.continue_from(other._document)

    def undo(self) -> None:
        """Undo the last change, counting any text that is still being typed as one."""
        self.form.commit()
        self._document.undo()

    def redo(self) -> None:
        """Redo the last undone change."""
        self.form.commit()
        self._document.redo()

    def hideEvent(self, _event: QHideEvent) -> None:
        self.form.commit()
        if self.unsaved:
            self._document.save()

    def _lay_out(self) -> None:
        hint = label(tr(_HINT), "muted")
        hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._details = QStackedWidget()
        self._details.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self._rename_home = button(tr("Rename the home menu…"), self.arranger.ask_home_name)
        at_home = QWidget()
        at_home.setLayout(column(STRETCH, hint, row(STRETCH, self._rename_home, STRETCH), STRETCH))
        self._details.addWidget(at_home)
        self._details.addWidget(self.form)
        self.status = label()
        self._retry = button(tr("Try again"), self._document.save, "primary")
        left = column((self.arranger, 1), self.advice, spacing=6)
        right = column((self.preview, 1), card(self._details))
        self.setLayout(
            column(
                self._toolbar(),
                (row((left, 3), (right, 7), spacing=14), 1),
                self.jobs,
                row((self.status, 1), self._retry),
                margin=12,
            )
        )

    def _toolbar(self) -> QHBoxLayout:
        self._adders = (
            button(tr("Add message"), self.arranger.ask_message, "primary"),
            button(tr("Add menu"), self.arranger.ask_menu_name),
        )
        self._undo, self._redo = button(tr("Undo"), self.undo), button(tr("Redo"), self.redo)
        return row(*self._adders, self._undo, self._redo, STRETCH, self.transfers, spacing=6)

    def _connect(self) -> None:
        self._document.changed.connect(self._refresh)
        self._document.changed.connect(self.changed)
        self._document.status_changed.connect(self._show_status)
        self.tree.tile_changed.connect(self._show_choice)
        self.preview.tile_pressed.connect(self._choose)
        self.form.edited.connect(self._edit_tile)
        self.arranger.refused.connect(lambda text: self._report(text, "caution"))
        self.arranger.rename_asked.connect(self._rename)
        self.transfers.done.connect(lambda text: self._report(text, "good"))
        self.advice.minutes_found.connect(self.tree.show_minutes)
        self.advice.promotion_asked.connect(self.arranger.move_tile)
        self.advice.quick_answers_asked.connect(self._quicken_answers)

    def _add_shortcuts(self) -> None:
        keys = QKeySequence.StandardKey
        for key, act in (
            (keys.Undo, self.undo),
            (keys.Redo, self.redo),
            (keys.Find, self.arranger.search.setFocus),
            (keys.New, self._adders[0].click),
        ):
            shortcut = QShortcut(key, self)
            shortcut.setContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
            shortcut.activated.connect(act)

    def _refresh(self) -> None:
        self.preview.set_menus(self.menus, self._person)
        self.tree.show_menus(self.menus)
        self.advice.consider(self.menus, self._person)

    def _choose(self, tile_id: str) -> None:
        self.form.commit()  # a click on the preview leaves the focus, and so the typing, open
        self.tree.choose(tile_id)

    def _show_choice(self) -> None:
        tile = self.tree.tile
        if tile:
            self.form.show_tile(tile)
        self._details.setCurrentIndex(int(tile is not None))
        self.preview.show_menu(self.tree.menu_id, tile)

    def _edit_tile(self, tile_id: str, fields: dict[str, Any], change: str) -> None:
        def edit(menus: MenuSet) -> MenuSet:
            menu, place = locate(menus, tile_id)
            return update_tile(menus, replace(menu.tiles[place], **fields))

        self.arranger.edit(edit, change)

    def _quicken_answers(self) -> None:
        quicken = partial(with_quick_answers, options=self._person.options)
        self.apply(quicken, tr("Raised the priority of Yes and No"))

    def _rename(self) -> None:
        if self.tree.tile:
            self.form.texts["label"].setFocus()
            self.form.texts["label"].selectAll()
        else:
            self._rename_home.click()

    def _show_status(self) -> None:
        document = self._document
        self._undo.setEnabled(document.can_undo)
        self._redo.setEnabled(document.can_redo)
        self._retry.setVisible(bool(document.unsaved))
        for widget in (*self._adders, self._rename_home, *self.transfers.outgoing):
            widget.setEnabled(not document.unreadable)
        saved = tr(_DEMO) if self._demo else tr("Saved.")
        last = f"{document.change[:100]}. {saved}" if document.change else ""
        self._report(
            last or (tr(_DEMO) if self._demo else tr("Every change is saved at once.")), "muted"
        )

    def _report(self, text: str, look: str) -> None:
        """Show a line of status, unless there is a fault of the store to show instead."""
        if unreadable := self._document.unreadable:
            text, look = (
                tr(
                    "“Earlier versions…” can bring the menus back. {unreadable}",
                    unreadable=unreadable,
                ),
                "bad",
            )
        elif self.unsaved:
            text, look = (
                tr("Not saved, but kept while Speller stays open. {unsaved}", unsaved=self.unsaved),
                "bad",
            )
        self.status.setText(quotes_isolated(text))
        set_look(self.status, look)
