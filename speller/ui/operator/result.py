"""The last step: what the calibration found, its plots, other methods, and the way to talk."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QTabWidget

from decoding.progress import Progress
from speller.bench.selection import NO_RUNS, same_material
from speller.bench.verdicts import is_practical
from speller.errors import SpellerError
from speller.models.model import ModelCard
from speller.profiles.models import InUse
from speller.ui.controls import button, column, label, named, rename, row, set_look, show_text
from speller.ui.dialogs import ask_where
from speller.ui.jobs import JobBar
from speller.ui.operator.desk import Desk, SetUpStep, use_model
from speller.ui.operator.methods import MethodsTab
from speller.ui.operator.plots import PlotsTab
from speller.ui.operator.verdict import Verdict

if TYPE_CHECKING:
    from speller.reports.findings import Findings

CHANGED = "The runs or the tasks have changed since this model was made."
UNLEARNED = "There are runs, but no model has learned from them yet."


class ResultStep(SetUpStep):
    """Shows the model that the desk points at, or else the one in use."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.number: int | None = None
        self._card: ModelCard | None = None
        self._talks_with: int | None = None
        self._findings: Findings | None = None
        self._looked_into: int | None = None  # so that a failure or a Cancel is not tried again
        self.talk_button = button("Start talking", self._talk, "primary")
        self.report_button = button("Save the report…", self._ask_where)
        self.learn_button = button("Learn again", desk.action(self._learn))
        self.verdict = Verdict(desk, self.talk_button, self.report_button)
        self.news, self.jobs = label(), JobBar()
        self.plots, self.methods = PlotsTab(), MethodsTab()
        self.tabs = named(QTabWidget(), "Details")
        self.tabs.addTab(self.plots, "Plots")
        self.tabs.addTab(self.methods, "Compare methods")
        self.methods.compared.connect(self._show_findings)
        self.methods.use_wanted.connect(desk.action(self._use_method))
        news = row((self.news, 1), self.learn_button)
        layout = column(self.verdict, news, self.jobs, (self.tabs, 1), spacing=6)
        layout.addStretch(0)
        self.setLayout(layout)

    @property
    def guidance(self) -> str:
        if self._card is None:
            return "There is no result yet." if self.learn_button.isVisibleTo(self) else NO_RUNS
        connected = self.bedside.sensor or self.profile.settings.source
        if is_practical(self._card, self.profile.settings) and not connected:
            return "Connect a sensor under Source, and the person can start talking."
        if is_practical(self._card, self.profile.settings):
            return "The person can start talking. On later days, just fit the sensor and start."
        return "Check the fit and record more blocks, or try other tasks or another day."

    def enter(self) -> None:
        """Allow another try at the plots, if the last one failed or was cancelled."""
        self._looked_into = None

    def refresh(self) -> None:
        """Show the verdict, say if the model is out of date, and start its study if needed."""
        models = self.profile.models
        in_use = models.in_use()
        self.number = self.desk.shown or (in_use.number if in_use else None)
        self._card = models.card(self.number) if self.number else None
        self.verdict.show_model(self.number)
        self._offer_talk(in_use)
        self._show_news()
        self._show_study()

    def tick(self) -> None:
        """Disable the buttons that must wait for training."""
        self.learn_button.setEnabled(not self.desk.training.busy)
        self.talk_button.setEnabled(not self.desk.learning)
        self.report_button.setEnabled(self._findings is not None)

    def save_report(self, path: Path) -> None:
        """Write the shown model's HTML report in the background."""
        findings, card = self._findings, self._card
        if findings is None or card is None:
            return

        def write(progress: Progress) -> None:
            from speller.reports.rendering import write_report  # matplotlib is slow to import

            sources = [use.run for use in card.recipe.runs]
            write_report(path, findings, sources=sources, progress=progress)

        saved = f"The report is saved as {path}."
        self.jobs.run("Writing the report…", write, lambda _: show_text(self.news, saved, "good"))

    def _offer_talk(self, in_use: InUse | None) -> None:
        """Offer to talk with the shown model, unless only the one in use is usable."""
        usable = self._card is not None and self._card.score.usable
        self._talks_with, words = self.number, "Start talking" if usable else "Talk anyway…"
        if not usable and in_use and self.profile.models.card(in_use.number).score.usable:
            self._talks_with, words, usable = (
                in_use.number,
                f"Talk with model {in_use.number}",
                True,
            )
        rename(self.talk_button, words)
        set_look(self.talk_button, "primary" if usable else "danger")

    def _show_news(self) -> None:
        try:
            recipe = self.desk.present_recipe()
        except SpellerError:
            stale = False
        else:
            stale = self._card is None or not same_material(recipe, self._card.recipe)
        show_text(self.news, (CHANGED if self._card else UNLEARNED) * stale, "caution")
        self.learn_button.setVisible(stale)

    def _show_study(self) -> None:
        study = self.desk.studies.get(self.number or 0)
        findings = study.findings if study else None
        self.tabs.setVisible(findings is not None)
        if findings is not self.methods.findings:
            self.methods.show_findings(findings)
            self._show_findings(findings)
        wanted = self.number if study is None and self.number != self._looked_into else None
        if wanted and not self.desk.training.busy:
            self._looked_into = wanted
            self.desk.look_into(wanted)

    def _show_findings(self, findings: "Findings | None") -> None:
        if findings:
            from speller.bench.study import with_titles  # loaded by the work that found them

            findings = with_titles(findings)
        self._findings = findings
        self.plots.show_findings(findings)

    def _learn(self) -> None:
        self.desk.learn(self.desk.present_recipe())

    def _use_method(self, method: str) -> None:
        if self._card:
            self.desk.learn(replace(self._card.recipe, method=method))

    def _talk(self) -> None:
        if self._talks_with:
            use_model(self, self.desk, self._talks_with, talk=True)

    def _ask_where(self) -> None:
        ask_where(self, "Save the report", "speller-report", {"HTML": "html"}, self.save_report)
