"""Advice while editing: the time to each message, tiles to promote, and slow Yes and No."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from speller.menus.editing import move_tile, update_tile, worth_promoting
from speller.menus.limits import HIGHEST_PRIORITY
from speller.menus.starter import starter_menus
from speller.menus.tree import Action, MenuSet, Tile
from speller.switches.estimates import Pace
from speller.switches.pages import key_of
from speller.switches.switch import Options
from speller.switches.tree import Tree
from speller.switches.unfolding import labels_in
from speller.tasks.translations import tr, tr_noop
from speller.ui.controls import STRETCH, button, card, column, label, row
from speller.ui.editor.document import PersonContext
from speller.ui.jobs import JobBar

_UNCALIBRATED = tr_noop("Times appear here once the person is calibrated.")
_SLOW = tr_noop(
    "With these menus, Yes and No take about {percent}% longer than with the starter menus."
)

NOTICEABLE = 1.1  # times as long as in the starter menus


class _Times(NamedTuple):
    minutes: Mapping[str, float] | None  # by tile id
    slowdown: float  # of Yes and No
    mendable: bool  # by raising their priority


def _times(menus: MenuSet, person: PersonContext) -> _Times:
    slower = slowdown(menus, person.options, person.uses)
    mendable = slower >= NOTICEABLE and with_quick_answers(menus, person.options) != menus
    return _Times(person.minutes(menus) if person.minutes else None, slower, mendable)


class AdvicePanel(QWidget):
    """Estimates times in the background, and offers edits that would make messages quicker."""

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

    def consider(self, menus: MenuSet, person: PersonContext) -> None:
        """Update the offers and the estimates for these menus."""
        self._menus, self._person, self._stale = menus, person, True
        self._make_offer()
        self._estimate()

    def showEvent(self, _event: QShowEvent) -> None:
        self._estimate()

    def _estimate(self) -> None:
        """Run one estimate at a time, and only while the panel is visible."""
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
    """The last place that puts the tile on home's first page, so that the fewest tiles shift."""
    for place in range(min(len(menus.menus[menus.home].tiles), options.tiles_per_page), 0, -1):
        moved = move_tile(menus, tile_id, menus.home, place)
        key = key_of(moved.menus[menus.home].tiles[place])
        if any(tile.key == key for tile in Tree(moved, options).previews(menus.home)[0].tiles):
            return place
    return 0


def slowdown(menus: MenuSet, options: Options, uses: Mapping[str, int]) -> float:
    """How many times as long the slower of Yes and No takes as in the starter menus.

    Each message that is added takes some prior probability from them.
    """
    now = _least_share(menus, options, uses)
    usual = _least_share(starter_menus(options.language), options, {})
    if not (now and usual):
        return 1.0
    pace = Pace(bits=1.0, trial_s=1.0, options=options)  # bits and trial_s cancel in the ratio
    return pace.message_minutes(now) / pace.message_minutes(usual)


def with_quick_answers(menus: MenuSet, options: Options) -> MenuSet:
    """Raise Yes and No to the share of all priorities that they have in the starter menus."""
    starter = starter_menus(options.language)
    usual = max(tile.priority for tile in _answers(starter, options)) / _weight(starter)
    priority = min(HIGHEST_PRIORITY, float(math.ceil(usual * _weight(menus))))
    for tile in _answers(menus, options):
        menus = update_tile(menus, replace(tile, priority=max(priority, tile.priority)))
    return menus


def _least_share(menus: MenuSet, options: Options, uses: Mapping[str, int]) -> float | None:
    tree, ids = Tree(menus, options, uses), {tile.id for tile in _answers(menus, options)}
    return min((tree.priors[at] for at, tile in tree.ends.items() if tile.id in ids), default=None)


def _answers(menus: MenuSet, options: Options) -> list[Tile]:
    """The likeliest Yes tile and No tile, since a board may repeat them on every page."""
    labels, found = labels_in(options.language), []
    for words in ({"yes", labels.yes.casefold()}, {"no", labels.no.casefold()}):
        saying = [
            tile
            for tile in menus.tiles()
            if tile.action is Action.SAY and tile.label.casefold().strip(" .!¡") in words
        ]
        found += [max(saying, key=lambda tile: tile.priority)] if saying else []
    return found


def _weight(menus: MenuSet) -> float:
    return sum(tile.priority for tile in menus.tiles() if tile.speaks)
