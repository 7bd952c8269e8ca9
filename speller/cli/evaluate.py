"""`speller evaluate`: cross-validate methods on one person's recordings."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from speller.cli.recordings import add_reading_flags, naming, read_runs
from speller.cli.scores import add_tasks_flag, comma_list, score_fields
from speller.cli.terminal import Output, printable, progress_bar, table, warn
from speller.errors import SpellerError

if TYPE_CHECKING:
    from speller.reports.findings import Findings

EXAMPLES = """\
speller evaluate run1.snirf run2.snirf run3.snirf
speller evaluate run*.snirf --method all --report report.html
speller evaluate "subject 01" --method all      a BBCI folder
speller evaluate run*.snirf --tasks calculation,rest --method default,slope-lda --json
speller evaluate run*.snirf --method weber-svm --shuffled"""

METHOD_HELP = (
    "all, or some of: default, {time,fft,weber}-svm, {stats,mfcc}-{lda,svm,knn}, "
    "slope-{lda,svm}, mean-mibif, carsbr-{mibif,misfs,mirsr}"
)
PAGE_SUFFIXES = (".html", ".htm")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the files, the tasks, the methods, the split and the report."""
    add = parser.add_argument
    add("files", nargs="+", type=Path, metavar="FILE", help="one person's runs, or a BBCI folder")
    add_tasks_flag(parser)
    add("--method", type=comma_list, default=(), metavar="M,...", help=METHOD_HELP)
    add("--report", type=Path, metavar="OUT.html", help="one page, with plots of the first method")
    add("--shuffled", action="store_true", help="the papers' repeated shuffled folds: optimistic")
    add_reading_flags(parser)


def run(args: argparse.Namespace) -> Output:
    """Score each method on held-out trials, and write the report if one is asked for."""
    from drivers.recording import Origin
    from speller.models.examples import gather_examples
    from speller.reports.comparison import compare_methods
    from speller.reports.findings import Findings
    from speller.sessions.timing import Timing
    from speller.switches.estimates import with_minutes

    methods = _methods(args.method)
    if args.report:
        _check_report(args.report)
    runs = read_runs(args.files, args)
    recordings = list(runs.values())
    with naming(runs), progress_bar("Evaluating") as progress:
        examples = gather_examples(recordings, args.tasks, Timing())
        results = compare_methods(examples, methods, shuffled=args.shuffled, progress=progress)
    trial_s = examples.timing.trial_s
    results = tuple(replace(each, score=with_minutes(each.score, trial_s)) for each in results)
    simulated = any(recording.origin is Origin.SIMULATED for recording in recordings)
    findings = Findings(examples, results, recordings[0].montage, simulated)
    if args.report:
        _write_report(args.report, findings, [printable(path.name) for path in runs])
    return _describe(findings)


def _methods(names: tuple[str, ...]) -> tuple[str, ...]:
    from decoding.methods import METHODS, check_methods

    chosen = tuple(name for name in names if name != "all")
    check_methods(chosen)
    return (*chosen, *METHODS) if "all" in names else chosen or ("default",)


def _check_report(path: Path) -> None:
    """Check the name early, also so that `--report run*.snirf` cannot replace a recording."""
    if path.suffix.lower() not in PAGE_SUFFIXES or path.is_dir():
        raise SpellerError(f"{path}: the report is a web page. Name a file that ends in .html.")
    if not path.parent.is_dir():
        raise SpellerError(f"{path}: there is no such folder. Create it, or choose another.")


def _write_report(path: Path, findings: "Findings", sources: list[str]) -> None:
    from speller.reports.rendering import write_report

    with progress_bar("Drawing") as progress:
        write_report(path, findings, sources=sources, progress=progress)


def _describe(findings: "Findings") -> Output:
    from speller.reports import tables

    cautions = tables.cautions(findings)
    if skipped := findings.examples.skipped:
        cautions.append(f"{skipped} trials were incomplete or spoiled, and were left out.")
    for caution in cautions:
        warn(caution)
    scores = [result.score for result in findings.results]
    rows = [tables.SCORE_HEADINGS, *map(tables.score_cells, scores)]
    fields = {"results": [score_fields(score) for score in scores], "warnings": cautions}
    return Output(fields, f"{table(tables.facts(findings))}\n\n{table(rows)}")
