"""Choose where the signal comes from: a stream, a headband, the simulated person, or recordings."""

from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QHeaderView, QLayout, QTreeWidget, QTreeWidgetItem, QWidget

from drivers.layouts.mapping import UndescribedColumns
from drivers.lsl.discovery import StreamListing, preview_columns
from drivers.lsl.library import needs_restart, own_configuration
from speller.errors import EXPECTED_ERRORS, explain
from speller.sources.choice import SourceChoice
from speller.sources.streams import (
    apply_network_setting,
    list_streams,
    network_is_on,
    set_network,
    summary_row,
)
from speller.ui.controls import (
    STRETCH,
    button,
    card,
    column,
    label,
    named,
    row,
    show_text,
)
from speller.ui.jobs import JobBar
from speller.ui.sources.headband_dialog import HeadbandDialog
from speller.ui.sources.loading import ask_for_recordings, load_recordings
from speller.ui.sources.mapping_dialog import MappingDialog

LOOK_MS = 250
NARROW_PX = 640
DETAIL_COLUMNS = (3, 4)  # pairs and rate, which give way to the name

SEARCHING = "Looking for sensors…"
NONE_FOUND = "No sensor found yet. Start its program and turn on LSL; it appears here by itself."


class SourcePicker(QWidget):
    """Lists the LSL streams while it is visible, offers the other sources, and emits a choice."""

    chosen = Signal(object)  # SourceChoice

    def __init__(self) -> None:
        super().__init__()
        self.headband_name = ""  # the one that was last used
        self._listings: list[StreamListing] = []
        self._search: Future[list[StreamListing]] | None = None
        self._streams = _stream_list()
        self._status = label(SEARCHING, "muted")
        self._connect = button("Connect", self._connect_to_selected, "primary")
        self._map = button("Map columns…", self._map_selected)
        self._network = named(QCheckBox("Look beyond this computer"), "Look beyond this computer")
        self._network_note = label("", "caution")
        self._bar = JobBar()
        self._timer = QTimer(self, interval=LOOK_MS)
        self.setLayout(self._arranged())
        self._timer.timeout.connect(self._look)
        self._streams.currentItemChanged.connect(self._show_selected)
        self._streams.itemActivated.connect(self._connect.click)
        self._network.toggled.connect(self._show_network)
        self._connect.setEnabled(False)
        self._map.setEnabled(False)

    def choose_recordings(self, paths: Sequence[Path]) -> None:
        """Choose files to replay. They are read first, so that any problem shows here."""
        streams: dict[Path, str] = {}

        def choose(*_: object) -> None:
            files = tuple(str(path.absolute()) for path in paths)
            picked = {str(path.absolute()): stream for path, stream in streams.items()}
            self.chosen.emit(SourceChoice("recorded", recordings=files, streams=picked))

        if paths:
            load_recordings(self._bar, paths, choose, ask_distance=False, streams=streams)

    def showEvent(self, event: QShowEvent) -> None:
        self._show_network(None)
        self._timer.start()

    def hideEvent(self, event: QHideEvent) -> None:
        self._timer.stop()

    def resizeEvent(self, event: QResizeEvent) -> None:
        for place in DETAIL_COLUMNS:
            self._streams.setColumnHidden(place, self.width() < NARROW_PX)

    def _arranged(self) -> QLayout:
        simulated = button("Simulated person", lambda: self.chosen.emit(SourceChoice("simulated")))
        recorded = button("Recordings…", lambda: self.choose_recordings(ask_for_recordings(self)))
        sensors = card(
            row(label("Sensor", "heading"), STRETCH, self._network),
            self._network_note,
            (self._streams, 1),
            self._status,
            row(STRETCH, self._map, self._connect),
        )
        direct = label("A headband can be connected with no other program.", "muted")
        headband = card(row(button("Muse S Athena…", self._ask_for_headband), (direct, 1)))
        about = "To try things out. Every screen will say that the signal is not the patient's."
        words = column(label("Without a sensor", "heading"), label(about, "muted"), spacing=2)
        stand_ins = card(words, row(simulated, recorded, STRETCH))
        return column((sensors, 1), headband, stand_ins, self._bar)

    def _ask_for_headband(self) -> None:
        dialog = HeadbandDialog(self, self.headband_name)
        dialog.chosen.connect(self.chosen)
        dialog.open()

    def _look(self) -> None:
        """One search at a time, on a thread that touches no Qt object."""
        search = self._search
        if search and not search.done():
            return
        pool = ThreadPoolExecutor(1, "streams")
        self._search = pool.submit(list_streams)
        pool.shutdown(wait=False)
        if search and (error := search.exception()):
            show_text(self._status, explain(error), "bad")
        elif search:
            self._show_streams(search.result())

    def _show_streams(self, listings: list[StreamListing]) -> None:
        selected = self._selected()
        rows_before = [summary_row(listing) for listing in self._listings]
        self._listings = listings
        if (rows := [summary_row(listing) for listing in listings]) != rows_before:
            with QSignalBlocker(self._streams):
                self._streams.clear()
                self._streams.addTopLevelItems([QTreeWidgetItem(cells) for cells in rows])
        # The selection never slips to another stream, which may be another patient's.
        choices = [_choice_of(listing) for listing in listings]
        if selected and _choice_of(selected) in choices:
            self._select(choices.index(_choice_of(selected)))
        elif selected:
            self._streams.setCurrentIndex(self._streams.rootIndex())
        elif not rows_before and listings:
            self._select(0)
        self._show_selected()

    def _select(self, place: int) -> None:
        if self._streams.currentIndex().row() != place:
            self._streams.setCurrentIndex(self._streams.model().index(place, 0))

    def _selected(self) -> StreamListing | None:
        place = self._streams.currentIndex().row()
        return self._listings[place] if place >= 0 else None

    def _show_selected(self) -> None:
        listing = self._selected()
        self._connect.setEnabled(bool(listing and (listing.montage or listing.undescribed)))
        self._map.setEnabled(bool(listing and listing.undescribed))
        if listing and listing.problem:
            show_text(self._status, listing.problem, "caution")
        else:
            show_text(self._status, _advice(listing) if self._listings else NONE_FOUND, "muted")

    def _connect_to_selected(self) -> None:
        listing = self._selected()
        if listing and listing.montage:
            self.chosen.emit(_choice_of(listing))
        else:
            self._map_selected()

    def _map_selected(self) -> None:
        if listing := self._selected():
            self._bar.run(
                "Fetching a few samples…",
                lambda _: preview_columns(listing),
                lambda columns: self._ask_for_mapping(columns, _choice_of(listing)),
            )

    def _ask_for_mapping(self, columns: UndescribedColumns, choice: SourceChoice) -> None:
        dialog = MappingDialog(columns, self)
        dialog.mapped.connect(lambda _: self.chosen.emit(choice))
        dialog.open()

    def _show_network(self, wanted: bool | None) -> None:
        """Store what is `wanted`, if anything, and show the setting as it then stands."""
        on = False
        try:
            on = network_is_on()
            if wanted is not None:
                set_network(wanted)
                on = wanted
            apply_network_setting()
            note = _network_note()
        except EXPECTED_ERRORS as error:
            note = explain(error)
        with QSignalBlocker(self._network):
            self._network.setChecked(on)
        show_text(self._network_note, note, "caution")


def _stream_list() -> QTreeWidget:
    streams = named(QTreeWidget(), "Streams")
    streams.setHeaderLabels(["Name", "Computer", "Found", "Pairs", "Declared rate"])
    streams.setRootIsDecorated(False)
    streams.setTextElideMode(Qt.TextElideMode.ElideMiddle)
    streams.setMinimumHeight(140)
    header = streams.header()
    header.setStretchLastSection(False)
    header.setMinimumSectionSize(60)
    header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
    return streams


def _choice_of(listing: StreamListing) -> SourceChoice:
    return SourceChoice("stream", listing.name, listing.host, listing.source_id)


def _advice(listing: StreamListing | None) -> str:
    if listing is None or listing.montage:
        return "Choose the sensor's stream, then Connect."
    if listing.undescribed:
        return "This stream does not say what its columns are. Connect asks you, once."
    return "This stream carries no fNIRS signal. Choose another."


def _network_note() -> str:
    if path := own_configuration():
        return f"Your LSL configuration, {path}, decides where to look, whatever is set here."
    return "This takes effect when Speller is next started." if needs_restart() else ""
