"""How long each message takes this person, and offers to bring nearer what they often say."""

from collections.abc import Mapping
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from speller.menus.editing import move_tile, worth_promoting
from speller.menus.tree import MenuSet
from speller.switches.pages import key_of
from speller.switches.switch import Options
from speller.switches.tree import Tree
from speller.tasks.translations import tr, tr_noop
from speller.ui.controls import STRETCH, button, card, column, label, row
from speller.ui.editor.answers import NOTICEABLE, slowdown, with_quick_answers
from speller.ui.editor.person import Person
from speller.ui.jobs import JobBar

_UNCALIBRATED = tr_noop("Times appear here once the person is calibrated.")
_SLOW = tr_noop(
    "With these menus, Yes and No take about {percent}% longer than with the starter menus."
)


class _Times(NamedTuple):
    minutes: Mapping[str, float] | None  # by tile id
    slowdown: float  # of Yes and No
    mendable: bool  # by raising their priority


def _times(menus: MenuSet, person: Person) -> _Times:
    slower = slowdown(menus, person.options, person.uses)
    mendable = slower >= NOTICEABLE and with_quick_answers(menus, person.options) != menus
    return _Times(person.minutes(menus) if person.minutes else None, slower, mendable)


class Advice(QWidget):
    minutes_found = Signal(object)  # by tile id
    promotion_asked = Signal(str, str, int)  # a tile's id, the home menu's id, and a place
    quick_answers_asked = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._declined: set[str] = set()
        self._offered = ""
        self._stale = False
        self._note = label(look="muted")
        self.offer = label()
        accept = button(tr("Move it there"), self._accept, "primary")
        self._card = card(self.offer, row(accept, button(tr("Not now"), self._decline), STRETCH))
        self._warning = label(look="caution")
        self._quicken = button(tr("Keep Yes and No quick"), self.quick_answers_asked.emit)
        self._slow = card(self._warning, row(self._quicken, STRETCH))
        self._slow.hide()
        self.setLayout(column(self._note, self._slow, self._card, spacing=6))
        # The times follow every edit, so their work shows no bar that would flicker.
        unseen = QWidget(self, visible=False)
        self._work = JobBar()
        self._work.setParent(unseen)
        self._work.failed.connect(self._show_note)

    def consider(self, menus: MenuSet, person: Person) -> None:
        self._menus, self._person, self._stale = menus, person, True
        self._make_offer()
        self._estimate()

    def showEvent(self, _event: QShowEvent) -> None:
        self._estimate()

    def _estimate(self) -> None:
        """One estimate at a time, and only while someone is looking."""
        if self._stale and self.isVisible() and not self._work.busy:
            self._stale = False
            menus, person = self._menus, self._person
            self._work.run("", lambda _: _times(menus, person), self._show_times)

    def _show_times(self, times: _Times) -> None:
        self._show_note(tr(_UNCALIBRATED) if times.minutes is None else "")
        self._warning.setText(tr(_SLOW, percent=round(100 * (times.slowdown - 1))))
        self._quicken.setVisible(times.mendable)
        self._slow.setVisible(times.slowdown >= NOTICEABLE)
        self.minutes_found.emit(times.minutes or {})
        self._estimate()

    def _show_note(self, text: str) -> None:
        self._note.setText(text)
        self._note.setVisible(bool(text))

    def _make_offer(self) -> None:
        uses = self._person.uses
        tiles = [
            tile for tile in worth_promoting(self._menus, uses) if tile.id not in self._declined
        ]
        self._card.setVisible(bool(tiles))
        if tiles:
            self._offered = tiles[0].id
            self.offer.setText(
                tr(
                    "“{label}” was said {uses} times. Would the person like it in the home menu?",
                    label=tiles[0].label[:40],
                    uses=uses[self._offered],
                )
            )

    def _accept(self) -> None:
        place = _last_place_in_sight(self._menus, self._offered, self._person.options)
        self.promotion_asked.emit(self._offered, self._menus.home, place)

    def _decline(self) -> None:
        self._declined.add(self._offered)
        self._make_offer()


def _last_place_in_sight(menus: MenuSet, tile_id: str, options: Options) -> int:
    """On home's first page, or the move would gain nothing; and late, so that few tiles shift."""
    for place in range(min(len(menus.menus[menus.home].tiles), options.tiles_per_page), 0, -1):
        moved = move_tile(menus, tile_id, menus.home, place)
        key = key_of(moved.menus[menus.home].tiles[place])
        if any(tile.key == key for tile in Tree(moved, options).previews(menus.home)[0].tiles):
            return place
    return 0
