"""Once a message is known, so is the task of each trial that led to it, for the deals are known.

The forward-backward algorithm says when the patient began to follow the tiles. A trial is then
labelled by its deal, whatever it looked like, so that a model's mistakes are not taught back to it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from drivers.recording import REST, Floats
from speller.switches.patient_model import AFTER_MESSAGE, RESTING, TALK_MODES, PatientModel

SURE = 0.9
CALM_TRIALS = 4  # of sure rest on either side: the first tries at a message may look like rest


@dataclass(frozen=True, eq=False)
class FilterStep:
    """One trial, as the filter took it."""

    onset_s: float
    link: Floats  # (histories before, histories after)
    late: bool
    addresses: tuple[str, ...]  # of the tiles
    dealt: NDArray[np.intp]  # (talk modes, tiles): the answer that leads there

    def answers_for(self, wish: str) -> NDArray[np.intp]:
        """(talk modes,): the answer on the deepest tile above the wish."""
        depths = [len(at) if wish.startswith(at) else -1 for at in self.addresses]
        return self.dealt[:, int(np.argmax(depths))]


def label_trials(
    trials: Sequence[FilterStep], wish: str, patient_model: PatientModel, classes: Sequence[str]
) -> dict[float, str]:
    """By onset: the trials that surely served `wish`, and a fair share of sure rest."""
    if not trials:
        return {}
    answers = [trial.answers_for(wish) for trial in trials]
    states = _smoothed(trials, answers, patient_model)
    names = [classes[k] for k in patient_model.emissions(False)[0][0].argmax(axis=1)]
    labels = {}
    for trial, answer, believed in zip(trials, answers, states, strict=True):
        shares = np.bincount(answer, believed[:TALK_MODES])
        if shares.max() >= SURE:
            labels[trial.onset_s] = names[shares.argmax()]
    if REST in classes and REST not in names:
        resting = np.pad(states[:, TALK_MODES + RESTING] >= SURE, CALM_TRIALS)
        calm = [n for n in range(len(trials)) if resting[n : n + 2 * CALM_TRIALS + 1].all()]
        labels |= {trials[n].onset_s: REST for n in calm[::-1][: len(labels) // len(names)]}
    return labels


def _smoothed(
    trials: Sequence[FilterStep], answers: Sequence[NDArray[np.intp]], patient_model: PatientModel
) -> Floats:
    """(trials, states): the belief in each state, given that the last trial was talk."""
    changes, forwards, emitted = patient_model.transitions, [], []
    belief = np.outer(patient_model.states(AFTER_MESSAGE), np.ones(len(trials[0].link)))
    for trial, answer in zip(trials, answers, strict=True):
        by_talk_mode, by_idle_mode = patient_model.emissions(trial.late)
        emissions = np.vstack([by_talk_mode[np.arange(TALK_MODES), answer], by_idle_mode])
        emitted.append(np.tile(emissions, trial.link.shape[1] // emissions.shape[1]))
        belief = (changes.T @ belief @ trial.link) * emitted[-1]
        forwards.append(belief := belief / belief.sum())
    later, states = np.outer(np.arange(len(changes)) < TALK_MODES, np.ones(belief.shape[1])), []
    for trial, forward, emissions in zip(trials[::-1], forwards[::-1], emitted[::-1], strict=True):
        states.append((forward * later).sum(axis=1) / (forward * later).sum())
        later = changes @ (later * emissions) @ trial.link.T
        later /= later.max()
    return np.array(states[::-1])
