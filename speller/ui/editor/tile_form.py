"""The form that edits the chosen tile's words, action, priority, picture and sound."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from speller.menus.entries import tidy
from speller.menus.media import read_photo, read_sound
from speller.menus.tree import Action, Media, Tile
from speller.tasks.translations import tr, tr_noop
from speller.ui.controls import STRETCH, button, choice, form, named, row, tr_keys
from speller.ui.dialogs import ask_file
from speller.ui.editor.dialogs import text_field
from speller.ui.editor.pictograms import PictogramDialog
from speller.ui.jobs import JobBar

Say = Callable[[str, Media | None], object]  # words, and the recording to play instead

TYPING_PAUSE_MS = 1500
_ACTIONS = {
    tr_noop("Says its words"): Action.SAY,
    tr_noop("Calls until someone answers"): Action.CALL,
    tr_noop("Takes back the last message"): Action.MISTAKE,
    tr_noop("Opens the keyboard"): Action.KEYBOARD,
    tr_noop("Pauses"): Action.PAUSE,
}
_PRIORITIES = {
    tr_noop("Rarely needed"): 0.5,
    tr_noop("Ordinary"): 1.0,
    tr_noop("Important"): 2.0,
    tr_noop("Very important"): 3.0,
    tr_noop("Urgent"): 4.0,
    tr_noop("Most urgent"): 8.0,
}
_PHOTOS = tr_noop("Pictures (*.jpg *.jpeg *.png *.gif *.webp *.bmp *.svg)")
_SOUNDS = tr_noop("Sounds (*.wav *.mp3 *.m4a *.aac *.ogg *.flac *.aiff)")


class TileForm(QWidget):
    """The fields of one tile. It changes nothing itself, and emits `edited`."""

    edited = Signal(str, object, str)  # a tile's id, its changed fields, and the change in words

    def __init__(self, say: Say, jobs: JobBar) -> None:
        super().__init__()
        self._tile = Tile("", "")
        self._jobs = jobs
        self._typing = QTimer(self, singleShot=True, interval=TYPING_PAUSE_MS)
        self._typing.timeout.connect(self.commit)
        self.texts = {
            "label": text_field(tr("Label"), tr("A tile needs a label")),
            "words": text_field(tr("Words to speak"), tr("The same as the label")),
            "cue": text_field(tr("Spoken cue"), tr("A short name, for use by ear")),
        }
        for field in self.texts.values():
            field.textEdited.connect(lambda: self._typing.start())
            field.editingFinished.connect(self.commit)
        self._add_choices()
        self._add_buttons(say)
        self.setLayout(row((self._words_side(), 1), self._media_side(), spacing=20))

    def _add_choices(self) -> None:
        self.action = choice(tr("When chosen"), {})
        self.action.activated.connect(
            lambda: self._edit("action", action=Action(self.action.currentData()))
        )
        self.priority = choice(tr("Priority"), {})
        self.priority.setToolTip(tr("A higher priority makes a message quicker to reach."))
        self.priority.activated.connect(
            lambda: self._edit("priority", priority=self.priority.currentData())
        )

    def _add_buttons(self, say: Say) -> None:
        self._pictogram = button(tr("Pictogram…"), self._ask_pictogram)
        self._photo = button(
            tr("Photo…"), lambda: ask_file(self, tr("Photo"), tr(_PHOTOS), self.take_photo)
        )
        self._sound = button(
            tr("Sound file…"), lambda: ask_file(self, tr("Sound"), tr(_SOUNDS), self.take_sound)
        )
        self._sound.setToolTip(
            tr("A recording in the person’s own voice, played instead of speech.")
        )
        self._listen = button(tr("Listen"), lambda: self._try_out(say))
        self._no_picture = button(
            tr("Remove"), lambda: self._edit("picture", picture=None, pictogram="")
        )
        self._no_sound = button(tr("Remove"), lambda: self._edit("sound", sound=None))
        named(self._no_picture, tr("Remove the picture"))
        named(self._no_sound, tr("Remove the sound"))

    def _words_side(self) -> QFormLayout:
        fields = (*self.texts.values(), self.action)
        return form({field.accessibleName(): field for field in fields})

    def _media_side(self) -> QFormLayout:
        return form(
            {
                tr("Picture"): row(
                    self._pictogram, self._photo, self._no_picture, STRETCH, spacing=6
                ),
                tr("Voice"): row(self._sound, self._listen, self._no_sound, STRETCH, spacing=6),
                tr("Priority"): self.priority,
            }
        )

    def show_tile(self, tile: Tile) -> None:
        """Fill in the fields, without disturbing one that is being typed in."""
        before, self._tile = self._tile, tile
        for name, field in self.texts.items():
            text = getattr(tile, name)
            changed = tile.id != before.id or text != getattr(before, name)
            if changed and text != tidy(field.text()):  # never disturb someone who is typing
                field.setText(text)
                field.setCursorPosition(0)
        _fill(
            self.action,
            {tr("Opens a menu"): Action.OPEN} if tile.opens else tr_keys(_ACTIONS),
            tile.action,
        )
        _fill(self.priority, _priorities(tile.priority), tile.priority)
        for widget in (self.texts["words"], self._sound, self._listen):
            widget.setEnabled(tile.speaks)
        self.action.setEnabled(not tile.opens)
        self.priority.setEnabled(not tile.opens)
        self._no_picture.setEnabled(bool(tile.picture or tile.pictogram))
        self._no_sound.setEnabled(tile.sound is not None)

    def commit(self) -> None:
        """Hand over whatever was typed. A label that was rubbed out stays as it was."""
        self._typing.stop()
        texts = {name: tidy(field.text()) for name, field in self.texts.items()}
        if not texts["label"]:
            texts["label"] = self._tile.label
            if not self.texts["label"].hasFocus():
                self.texts["label"].setText(self._tile.label)
        changes = {name: text for name, text in texts.items() if text != getattr(self._tile, name)}
        if changes:
            self._edit(f" {tr('and')} ".join(map(tr, changes)), **changes)

    def take_photo(self, path: Path) -> None:
        """Read a picture file in the background, and give it to the tile."""
        tile = self._tile
        self._jobs.run(
            tr("Reading the picture…"),
            lambda _: read_photo(path),
            lambda photo: self._edit_tile(tile, "picture", picture=photo),
        )

    def take_sound(self, path: Path) -> None:
        """Read a sound file in the background, and give it to the tile."""
        tile = self._tile
        self._jobs.run(
            tr("Reading the sound…"),
            lambda _: read_sound(path),
            lambda sound: self._edit_tile(tile, "sound", sound=sound),
        )

    def _try_out(self, say: Say) -> None:
        self.commit()
        say(self._tile.message, self._tile.sound)

    def _ask_pictogram(self) -> None:
        def take(name: str) -> None:
            self._edit("picture", pictogram=name, picture=None)

        PictogramDialog(self, self._tile.label, take).open()

    def _edit(self, what: str, **fields: Any) -> None:
        tile, self._tile = self._tile, replace(self._tile, **fields)
        self._edit_tile(tile, what, **fields)

    def _edit_tile(self, tile: Tile, what: str, **fields: object) -> None:
        self.edited.emit(
            tile.id, fields, tr("Changed the {what} of “{label}”", what=tr(what), label=tile.label)
        )


def _priorities(current: float) -> dict[str, float]:
    """The named priorities, and `current` too if an imported file gave it another value."""
    own = (
        {}
        if current in _PRIORITIES.values()
        else {tr("{current:g} times ordinary", current=current): current}
    )
    return dict(sorted((tr_keys(_PRIORITIES) | own).items(), key=lambda option: option[1]))


def _fill(box: QComboBox, options: dict[str, Any], current: object) -> None:
    box.clear()
    for text, value in options.items():
        box.addItem(text, value)
    box.setCurrentIndex(list(options.values()).index(current))
