"""Findings as table rows and cautions, for the page, the command line and the window alike."""

from decoding.scoring import Score
from speller.reports.findings import Findings
from speller.switches.estimates import pace_by

SCORE_HEADINGS = ("Method", "Accuracy", "95% interval", "p", "Bits a trial", "Beats chance")
PACE_HEADINGS = ("Yes or no", "Menu message")


def score_cells(score: Score) -> tuple[str, ...]:
    """A score's row under `SCORE_HEADINGS`."""
    low, high = score.interval
    return (
        score.method,
        f"{score.accuracy:.1%}",
        f"{low:.0%} to {high:.0%}",
        f"{score.p_value:.2g}",
        f"{round(score.bits_per_trial, 2) + 0:.2f}",  # adding 0 drops the sign of -0.00
        "yes" if score.usable else "no",
    )


def pace_cells(score: Score, trial_s: float) -> tuple[str, ...]:
    """The expected minutes; dashes if the method is not good enough to talk with."""
    if (pace := pace_by(score, trial_s)) is None:
        return ("–", "–")
    return (f"{pace.answer_minutes:.1f} min", f"{pace.message_minutes():.1f} min")


def facts(findings: Findings) -> list[tuple[str, str]]:
    """What was scored, and how."""
    examples = findings.examples
    runs = len({trial.run for trial in examples.trials})
    skipped = f"; {examples.skipped} more were incomplete or spoiled" if examples.skipped else ""
    return [
        ("Data", "simulated" if findings.simulated else "real, as far as the recordings say"),
        (
            "Tasks",
            ", ".join(f"{name} ({examples.labels.count(name)})" for name in findings.classes),
        ),
        ("Trials", f"{len(examples.trials)} in {runs} run{'s' * (runs > 1)}{skipped}"),
        ("Signal", f"{len(examples.pairs)} pair(s), to {examples.timing.decide_s:g} s after onset"),
        ("Split", findings.score.split),
        ("Chance", f"{findings.score.chance:.0%}"),
    ]


def cautions(findings: Findings) -> list[str]:
    """Why the figures may promise too much."""
    found = list(findings.warnings)
    if findings.score.split.startswith("optimistic"):
        found.append(
            "These scores are optimistic: shuffled folds let a trial's neighbours teach the "
            "method. Use them only to compare with papers."
        )
    return found
