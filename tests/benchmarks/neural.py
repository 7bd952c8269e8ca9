"""The neural model

`speller rehearse --spell` has the simulated reference person type real texts, with `--prediction
counts` and `neural`. The sentences are those under Spelling. The replies are from the test set of
DailyDialog (Li et al., IJCNLP 2017), and both models are given the question. **The neural model may
have seen these public texts in its training.** The prompt and the mixture's weights were chosen
among a few on every fifth sentence and every third reply.

Other languages are scored in bits, on every tenth model-written sentence, with every fifth held out
of the counted model. Their weights were chosen on the same sentences.

Endings are scored with the counted model, on every 90th model-written English sentence, for a
person who has said each five times before, and for one who never has.
"""

from unittest import mock

from speller.language import bundled
from speller.language.alphabets import LANGUAGES
from speller.language.model import LanguageModel
from speller.language.neural import installation
from speller.language.neural.mixture import WEIGHTS, MixedModel
from speller.language.neural.prompt import write_prompt
from speller.language.words import GeneralKnowledge
from speller.rehearsal.reference import REFERENCE_ACCURACY
from tests.benchmarks.figures import install_neural_model, public_data, report
from tests.benchmarks.language import bits_a_character
from tests.benchmarks.rehearsing import REFERENCE, rehearse, scratch_home
from tests.speller.switches.patients import Patient


def on_real_text(path):
    counts, neural = (
        rehearse("--spell", path, *REFERENCE, "--prediction", kind) for kind in ("counts", "neural")
    )
    return (
        f"{counts['trials'] / counts['characters']:.2f} / "
        f"{neural['trials'] / neural['characters']:.2f} trials a character, a ratio of "
        f"{neural['trials'] / counts['trials']:.2f}; {counts['correct']} / {neural['correct']} "
        f"right of {neural['attempted']}"
    )


def in_language(code):
    from speller.language.neural.characters import CharacterModel
    from speller.language.neural.network import Network

    language, sentences = LANGUAGES[code], bundled.everyday_sentences(code)
    general = GeneralKnowledge(language, [words for n, words in enumerate(sentences) if n % 5])
    counted, folder = LanguageModel(code, general=general), installation.model_folder()
    network = Network(folder / installation.GRAPH)
    characters = CharacterModel(network, folder / installation.TOKENIZER, language)
    mixed = MixedModel(counted, characters, write_prompt(code, (), ""))
    held_out = [" ".join(words) for words in sentences[::10]]
    return " / ".join(f"{bits_a_character(model, held_out):.2f}" for model in (counted, mixed))


def with_endings(repeats):
    sentences = [" ".join(words) for words in bundled.everyday_sentences("en")[::90]]
    others = [words for n, words in enumerate(bundled.everyday_sentences("en")) if n % 90]
    general = GeneralKnowledge(LANGUAGES["en"], others)
    model = LanguageModel("en", sentences * repeats, general=general)

    def trials():
        pooled = (Patient(accuracy=REFERENCE_ACCURACY, model=model, seed=n) for n in range(8))
        scanning = Patient("binary", model=model).spell(*sentences).trials
        return sum(patient.spell(*sentences).trials for patient in pooled), scanning

    offered = trials()
    with mock.patch("speller.language.predictor.LEAST_ENDING", 2.0):
        return " / ".join(f"{a / b:.2f}" for a, b in zip(offered, trials(), strict=True))


def measure():
    figures = {}
    with scratch_home():
        install_neural_model()
        if data := public_data():
            for name in ("sentences.txt", "replies.tsv"):
                title = f"`{name}`, counted / neural, simulated"
                figures[title] = on_real_text(data / "text" / name)
        for code in sorted(WEIGHTS.keys() - {"en"}):
            figures[f"{LANGUAGES[code].name}: bits a character, counted / neural"] = in_language(
                code
            )
    title = "Trials with endings against without, {}: reference person / faultless binary scan"
    figures[title.format("said before")] = with_endings(5)
    figures[title.format("never said")] = with_endings(0)
    return figures


if __name__ == "__main__":
    report(measure())
