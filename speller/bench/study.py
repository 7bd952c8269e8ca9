"""Train on a person's stored runs, and keep all that the result page tells of it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from decoding.advice import Advice, advise
from decoding.progress import Progress, unreported
from decoding.scoring import Result
from drivers.recording import REST, Origin
from speller.models.model import Model, Recipe
from speller.models.training import train
from speller.profiles.runs import RunStore
from speller.reports.findings import Findings
from speller.tasks.catalogue import task_named


@dataclass(frozen=True, eq=False)
class Study:
    """A newly trained model, with its held-out findings and the advice that follows from them."""

    model: Model
    findings: Findings
    advice: Advice


def study(recipe: Recipe, runs: RunStore, progress: Progress = unreported) -> Study:
    """Train in another process, and wait for it. `progress(done, total)` may raise to cancel."""
    recordings = {}
    for use in recipe.runs:
        progress(0, 0)
        recordings[use.run] = runs.read(use.run)
    training = train(recipe, recordings.__getitem__, progress, apart=True)
    card, examples, held_out = training.model.card, training.examples, training.held_out
    montage = recordings[recipe.runs[0].run].montage
    simulated = card.origin is Origin.SIMULATED
    findings = Findings(examples, (Result(card.score, held_out),), montage, simulated)
    trial_s = card.recipe.timing.trial_s
    advice = advise(examples.classes, examples.labels, held_out, card.score, trial_s=trial_s)
    return Study(training.model, findings, advice)


def with_titles(findings: Findings) -> Findings:
    """For showing: each task under the title that it has on the screens, if those all differ."""
    names = {name: name if name == REST else task_named(name).title for name in findings.classes}
    if len(set(names.values())) < len(names):
        return findings

    def titled(classes: Sequence[str]) -> tuple[str, ...]:
        return tuple(names[name] for name in classes)

    examples = findings.examples
    examples = replace(examples, labels=titled(examples.labels), classes=titled(examples.classes))
    results = tuple(
        replace(each, score=replace(each.score, classes=titled(each.score.classes)))
        for each in findings.results
    )
    return replace(findings, examples=examples, results=results)
