"""Score every method on a person's runs, and choose one."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from decoding.progress import Progress
from decoding.scoring import USABLE_BELOW_P, Score
from speller.bench.verdicts import SCORE_HEADINGS, score_cells
from speller.ui.controls import button, column, confirm, label, row
from speller.ui.jobs import JobBar
from speller.ui.operator.table import Table

if TYPE_CHECKING:
    from speller.reports.findings import Findings

ABOUT = (
    "All are scored on the same held-out trials. The best of many owes some of its lead to luck, "
    "so change only for a clear gain, and confirm it with a check."
)
NARROW = (
    "This method beats chance only narrowly, and among {count} methods one may do so by luck. "
    "Run a check before trusting its messages."
)


class MethodsTab(QWidget):
    """Cross-validates every method on the model's trials, and offers to use another."""

    compared = Signal(object)  # Findings, with every method's result
    use_wanted = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.findings: Findings | None = None  # of the model's own method
        self.scores: list[Score] = []
        self.table = Table("Methods", ("Method", *SCORE_HEADINGS, "Bits a trial", "Usable"))
        self.compare_button = button("Compare all methods", self._compare)
        self.use_button = button("Use this method", self._use)
        self.jobs = JobBar()
        self.table.currentItemChanged.connect(self._allow)
        controls = row(self.compare_button, self.use_button, (label(ABOUT, "muted"), 1))
        layout = column(controls, self.jobs, (self.table, 1))
        layout.setContentsMargins(0, 8, 0, 0)
        self.setLayout(layout)

    def show_findings(self, findings: "Findings | None") -> None:
        """Show one model's own score, and drop any comparison."""
        self.jobs.cancel()
        self.findings = findings
        self._fill(findings)

    def _fill(self, findings: "Findings | None") -> None:
        self.scores = scores = [result.score for result in findings.results] if findings else []
        self.table.fill(
            (s.method, *score_cells(s), f"{s.bits_per_trial:z.2f}", "Yes" if s.usable else "No")
            for s in scores
        )
        self._allow()

    def _allow(self) -> None:
        self.use_button.setEnabled(self.table.place > 0)  # the first is the model's own

    def _compare(self) -> None:
        findings = self.findings
        if findings is None:
            return

        def compare(progress: Progress) -> "Findings":
            from decoding.methods import METHODS
            from speller.reports.comparison import compare_methods

            others = [name for name in METHODS if name != findings.score.method]
            results = compare_methods(findings.examples, others, progress=progress)
            best_first = sorted(results, key=lambda result: -result.score.accuracy)
            return replace(findings, results=(findings.results[0], *best_first))

        self.jobs.run("Comparing the methods…", compare, self._take)

    def _take(self, findings: "Findings") -> None:
        self._fill(findings)
        self.compared.emit(findings)

    def _use(self) -> None:
        score = self.scores[self.table.place]
        use = partial(self.use_wanted.emit, score.method)
        if score.usable and score.p_value * len(self.scores) >= USABLE_BELOW_P:
            confirm(self, NARROW.format(count=len(self.scores)), "Use it", use)
        else:
            use()
