"""What one model is worth, in plain words, with the advice that can be taken in one click."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from speller.bench.adoption import refuted_by
from speller.bench.tasks import titles
from speller.bench.verdicts import (
    advice_line,
    is_practical,
    more_blocks_line,
    pace_line,
    score_line,
    when,
)
from speller.models.model import ModelCard
from speller.ui.controls import STRETCH, button, card, column, label, rename, row, show_text
from speller.ui.operator.desk import Desk

if TYPE_CHECKING:
    from decoding.advice import Advice
    from speller.bench.study import Study

OVERRIDDEN = "In use by an override: every message is marked as unverified."


class Verdict(QWidget):
    """A card with a model's headline, score, expected pace and advice."""

    def __init__(self, desk: Desk, *actions: QWidget) -> None:
        super().__init__()
        self._desk = desk
        self._study: Study | None = None
        self.headline, self._which = label(wrap=False), label("", "muted")
        self.score, self.advised, self.standing = label(), label(), label()
        self.subset_button = button("Use these tasks", desk.action(self._take_advice))
        top = row(self.headline, (self._which, 1), spacing=16)
        words = column(top, self.score, self.advised, self.standing, STRETCH, spacing=4)
        buttons = column(*actions, self.subset_button, STRETCH, spacing=6)
        self.setLayout(column(card(row((words, 1), buttons, spacing=20))))
        desk.training.busy_changed.connect(self.subset_button.setDisabled)  # it would cancel that
        self.subset_button.setDisabled(desk.training.busy)
        self.hide()

    @property
    def advice(self) -> "Advice | None":
        """The advice for the shown model; None until the desk has a study of it."""
        return self._study.advice if self._study else None

    def show_model(self, number: int | None) -> None:
        """Show the stored model of that number, or hide for None."""
        self._study = self._desk.studies.get(number or 0)
        self.setVisible(number is not None)
        if number is None:
            return
        model, advice = self._desk.profile.models.card(number), self.advice
        show_text(self.headline, *self._headline(model))
        self._which.setText(f"Model {number}, {when(model.created)}: {titles(model.tasks)}")
        scored = score_line(model.score, model.origin)
        self.score.setText(f"{scored} {pace_line(model, self._desk.profile.settings)}")
        more = more_blocks_line(model, self._desk.profile.settings) if advice else ""
        show_text(self.advised, f"{advice_line(advice)} {more}".strip() if advice else "")
        show_text(self.standing, self._standing(number), "caution")
        self.subset_button.setVisible(bool(advice and advice.drop))
        if advice:
            which = titles(advice.drop) if len(advice.drop) == 1 else "those tasks"
            rename(self.subset_button, f"Drop {which}")

    def _headline(self, model: ModelCard) -> tuple[str, str]:
        if is_practical(model, self._desk.profile.settings):
            return "✔ Usable signal", "good"
        if model.score.usable:
            return "▲ A real signal, but too weak to talk with", "caution"
        if self.advice and self.advice.more_would_help:
            return "▲ No usable signal yet", "caution"
        return "✖ No usable signal", "bad"

    def _standing(self, number: int) -> str:
        profile = self._desk.profile
        in_use = profile.models.in_use()
        if later := refuted_by(profile, number):
            return f"Probably luck: model {later} saw these runs and more, and found no signal."
        if in_use and in_use.number != number:
            return f"This model is not in use: model {in_use.number} is."
        return OVERRIDDEN if in_use and in_use.overridden else ""

    def _take_advice(self) -> None:
        if self._study:
            self._desk.keep_only(self._study.advice.keep, self._study.model.card.recipe)
