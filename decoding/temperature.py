"""Temperature scaling: from evidence of any scale to calibrated probabilities."""

import numpy as np
from scipy.optimize import minimize

from decoding.decoder import LAPSES, TemperatureScaling, softmax
from decoding.scoring import VARIANCE_INFLATION, Codes, even_weights
from decoding.trials import Floats

# In log-odds for one standard deviation of evidence.
LEAST_WEIGHT = 1e-3  # flat to the eye, yet it keeps the classes' order for the accuracy
WEIGHT_PRIOR_SD = 3.0
# The shares of their weight that the views may deserve on another day, and their chances.
SHARES_KEPT = {1.0: 0.5, 0.75: 0.2, 0.5: 0.1, 0.25: 0.05, 0.01: 0.15}


def fit_temperature(evidence: Floats, truth: Codes) -> TemperatureScaling:
    """Fit on held-out `evidence` (trials, views, classes), counting every class alike."""
    weights = even_weights(truth)
    centre = np.tensordot(weights, evidence, 1)
    spread = (evidence - centre).std(axis=(0, 2)) + 1e-9
    standard = (evidence - centre) / spread[:, None]
    temperature, offsets, gain = _most_likely(standard, truth)
    belief = _belief_in_signal(gain / float(weights @ weights))
    scaled = np.maximum(belief * temperature, LEAST_WEIGHT) / spread
    return TemperatureScaling(scaled, belief * offsets - scaled @ centre)


def tempered(temperature: TemperatureScaling, evidence: Floats, truth: Codes) -> TemperatureScaling:
    """Flatter, as far as a few held-out trials of another day say that it is too sure."""
    shares = np.array(list(SHARES_KEPT))
    given = np.array([_scaled(share, temperature).probabilities(evidence) for share in shares])
    fits = np.log(given[:, np.arange(len(truth)), truth]).sum(axis=1)
    return _scaled(softmax(np.log(list(SHARES_KEPT.values())) + fits) @ shares, temperature)


def _scaled(share: float, temperature: TemperatureScaling) -> TemperatureScaling:
    return TemperatureScaling(share * temperature.weights, share * temperature.offsets)


def _most_likely(evidence: Floats, truth: Codes) -> tuple[Floats, Floats, float]:
    """Each view's weight, each class's offset, and the nats a trial that they gain."""
    trials, views, classes = evidence.shape
    weights, wanted = even_weights(truth), np.eye(classes)[truth]
    ridge = np.r_[np.full(views, WEIGHT_PRIOR_SD**-2), np.ones(classes)] / trials

    def loss(guess: Floats) -> tuple[float, Floats]:
        given = softmax(guess[:views] @ evidence + guess[views:])
        attentive = (1 - LAPSES) * given[np.arange(trials), truth]
        right = attentive + LAPSES / classes
        miss = (given - wanted) * (weights * attentive / right)[:, None]
        slope = np.r_[np.einsum("tvc,tc->v", evidence, miss), miss.sum(axis=0)]
        cross_entropy = -weights @ np.log(right)
        return cross_entropy + ridge @ guess**2 / 2, slope + ridge * guess

    bounds = [(0, None)] * views + [(None, None)] * classes
    best = minimize(loss, np.zeros(views + classes), jac=True, bounds=bounds)
    return best.x[:views], best.x[views:], float(np.log(classes) - best.fun)


def _belief_in_signal(gain_nats: float) -> float:
    """Noise gains a nat or two by luck; that must not sharpen anything."""
    return float(1 / (1 + np.exp(2.5 - gain_nats / VARIANCE_INFLATION)))
