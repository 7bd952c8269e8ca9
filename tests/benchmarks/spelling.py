"""Spelling

`speller rehearse --spell` has the simulated reference person type each sentence, from the empty
keyboard to Say, with no learning in between. Trials are divided by the characters, spaces
included. A sentence is right only if every character is.

The sentences are real: messages that crowd workers imagined saying through a communication aid
(Vertanen and Kristensson, EMNLP 2011, development set). The first line uses all of them, and the
others every fifth.
"""

from tests.benchmarks.figures import public_data, report
from tests.benchmarks.rehearsing import REFERENCE, rehearse, scratch_home

WAYS = {
    "with prediction": REFERENCE,
    "with no prediction": (*REFERENCE, "--no-prediction"),
    "never taking an offered word": (*REFERENCE, "--letters-only"),
    "by ear, naming 3 keys": (*REFERENCE, "--name-at-most", 3),
    "1 task at 75%": ("--accuracy", 0.75, "--tasks", 1),
    "multi-task switch": (*REFERENCE, "--switch", "multi-task"),
    "pooled switch at 99%": ("--accuracy", 0.99),
    "multi-task switch at 99%": ("--accuracy", 0.99, "--switch", "multi-task"),
    "binary switch at 99%": ("--accuracy", 0.99, "--switch", "binary"),
}


def spelled(path, words):
    counts = rehearse("--spell", path, *words)
    return (
        f"{counts['trials'] / counts['characters']:.2f} trials a character; "
        f"{counts['correct']} right and {counts['wrong']} wrong of {counts['attempted']}"
    )


def measure():
    if not (data := public_data()):
        return {}
    path = data / "text/sentences.txt"
    figures = {"all the sentences, simulated": spelled(path, REFERENCE)}
    with scratch_home() as folder:
        some = folder / "some.txt"
        some.write_text("\n".join(path.read_text("utf-8").splitlines()[::5]), "utf-8")
        figures |= {f"{name}, simulated": spelled(some, words) for name, words in WAYS.items()}
    return figures


if __name__ == "__main__":
    report(measure())
