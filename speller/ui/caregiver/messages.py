"""The band that keeps the last message large, and the unread ones in view, until they are seen."""

from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from speller.bedside.announcer import Announcer
from speller.profiles.history import Entry
from speller.tasks.translations import caregivers_language, tr
from speller.ui.caregiver.status import about_entry, entry_in_brief, entry_in_words
from speller.ui.clipped_label import ClippedLabel
from speller.ui.controls import button, column, named, row, set_look

HEIGHT_PX = 76
TALL_FROM_PX = 900  # of the window, from which the band is half as high again
EARLIER_LISTED = 3


class MessageBand(QFrame):
    """Its height depends on the window alone, so the tiles never move when a message comes."""

    def __init__(self, announcer: Announcer, *others: QWidget) -> None:
        super().__init__()
        self._announcer = announcer
        self._shown: tuple[Entry, ...] | None = None
        self._language = caregivers_language()
        self.message = named(ClippedLabel(least_px=16, bold=True), tr("Last message"))
        self.about = named(ClippedLabel(16, 12), tr("When and how it was said"))
        self.earlier = named(ClippedLabel(16, 13), tr("Unread before it"))
        self.seen = button(tr("Seen"), announcer.acknowledge, "primary")
        self.about.setFixedHeight(20)
        self.about.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        newest = column((self.message, 1), self.about, spacing=0)
        self.setLayout(layout := row((newest, 2), (self.earlier, 1), *others, self.seen))
        layout.setContentsMargins(14, 2, 10, 2)
        self.setFixedHeight(HEIGHT_PX)

    def tick(self, *, calm: bool = False) -> None:
        """A `calm` band is nearly black."""
        unread = self._announcer.unread
        self.setFixedHeight(HEIGHT_PX * (3 if self.window().height() >= TALL_FROM_PX else 2) // 2)
        self.message.largest_px = self.height() * 3 // 5
        set_look(self, "calm-idle" if calm else "unread" if unread else "")
        self.seen.setVisible(len(unread) > len(self._announcer.calls))
        if unread is not self._shown or self._language != caregivers_language():
            self._shown, self._language = unread, caregivers_language()
            self.message.setText(entry_in_words(unread[-1]) if unread else "")
            self.about.setText(about_entry(unread[-1]) if unread else "")
            self.earlier.setText(_listed(unread[:-1]))
            self.earlier.setVisible(len(unread) > 1)


def _listed(entries: tuple[Entry, ...]) -> str:
    """Newest first."""
    lines = [entry_in_brief(entry) for entry in reversed(entries[-EARLIER_LISTED:])]
    if len(entries) > EARLIER_LISTED:
        lines[-1] = tr(
            "More unread, under History: {count}", count=len(entries) - EARLIER_LISTED + 1
        )
    return "\n".join(lines)
