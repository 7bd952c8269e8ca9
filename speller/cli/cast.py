"""Who `speller rehearse` rehearses: the reference person, or a real one on their recordings."""

import argparse
import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, nullcontext
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

import numpy as np

from drivers.recording import Recording
from speller.cli.recordings import naming, read_recordings
from speller.cli.terminal import warn
from speller.errors import SpellerError, explain
from speller.language.model import LanguageModel, UniformModel
from speller.language.neural import installation
from speller.language.neural.background import NeuralWorker
from speller.language.neural.mixture import WEIGHTS
from speller.language.predictor import Predictor
from speller.menus.files import read_menus
from speller.menus.starter import starter_menus
from speller.menus.tree import MenuSet
from speller.rehearsal.exercises import ReferenceRehearsal, Rehearsal
from speller.rehearsal.reference import ReferencePerson
from speller.sessions.timing import Timing
from speller.switches.keyboard import LoadLanguage
from speller.switches.making import make_switch
from speller.switches.menu_switch import MenuSwitch
from speller.switches.switch import Options, SwitchKind

if TYPE_CHECKING:
    from speller.headless import Headless
    from speller.models.model import ModelCard
    from speller.profiles.profile import Profile


@dataclass(frozen=True)
class Cast:
    """A stand-in, ready at their switch."""

    rehearsal: Rehearsal
    switch: MenuSwitch
    menus: MenuSet
    tasks: tuple[str, ...]
    trial_s: float
    hear: Callable[[str], None]  # what is said to them before the next sentence, if anything
    neural: NeuralWorker | None


@contextmanager
def reference_cast(args: argparse.Namespace, rng: np.random.Generator, seed: int) -> Iterator[Cast]:
    """The reference person at the published studies' pace, with no history of messages."""
    person = ReferencePerson(args.accuracy, args.tasks or 3, rng, args.true_accuracy)
    menus, options = _given_menus(args) or starter_menus(), _options(args, Options())
    neural = NeuralWorker(_warn_of_counts, awaited=True) if _uses_neural(args, options) else None
    counted, asked = cache(partial(LanguageModel, options.language)), ""

    def load() -> Predictor:
        return neural.predictor(counted(), (), asked) if neural else counted().replying_to(asked)

    def hear(question: str) -> None:
        nonlocal asked
        asked = question
        switch.tree.keyboard.start_afresh()

    kind, language = args.switch or SwitchKind.POOLED, _language(args, options) or load
    switch = make_switch(kind, menus, person.classes, options, language=language, seed=seed)
    rehearsal = ReferenceRehearsal(person, switch)
    with closing(neural) if neural else nullcontext():
        yield Cast(rehearsal, switch, menus, person.tasks, Timing().trial_s, hear, neural)


@contextmanager
def recorded_cast(args: argparse.Namespace, seed: int) -> Iterator[Cast]:
    """All that the window runs, on a copy of the profile, so that nothing is learned or saved."""
    from drivers.people.recorded import RecordedPerson
    from speller.headless import Headless
    from speller.models.signal_path import in_order
    from speller.profiles.profile import open_profile

    own = open_profile(args.user)
    recordings = read_recordings(args.recordings, args)
    model, person = own.models.load_in_use(), RecordedPerson(recordings, seed=args.seed)
    with naming(args.recordings):
        in_order(recordings[0], model.card.pairs)
    _check_recordings(model.card, recordings, person.tasks)
    model = own.learning(model.card.origin).with_learning(model)
    # Or `signal_refusal` might turn this stand-in away.
    model = replace(model, card=replace(model.card, origin=person.origin))
    with TemporaryDirectory(prefix="speller-rehearsal-", ignore_cleanup_errors=True) as folder:
        profile = _copy(own, Path(folder) / "person", args)
        with closing(Headless(profile, person, seed=seed)) as bed:
            talk, switchboard = bed.talk(model), bed.bedside.switchboard
            options = _options(args, switchboard.options)
            prediction = switchboard.prediction
            prediction.allow_neural(_uses_neural(args, options))
            prediction.prepare().result()
            switchboard.impose(options, _language(args, options))
            trial_s = profile.settings.timing.read_s + talk.timing.decide_s
            switch, menus, hear = switchboard.menu_switch, switchboard.menus, partial(_hear, bed)
            yield Cast(bed, switch, menus, talk.tasks, trial_s, hear, prediction.neural)
            if prediction.neural and prediction.neural.failed:
                warn(" ".join(bed.warnings))


def _hear(bed: "Headless", question: str) -> None:
    if question:
        bed.ask_openly(question)
    elif bed.bedside.switchboard.open_question:
        bed.bedside.withdraw_question()


def _uses_neural(args: argparse.Namespace, options: Options) -> bool:
    if args.prediction != "neural":
        return False
    installation.require_extra()
    if installation.installed_at() is None:
        raise SpellerError("No neural model is installed. Run `speller prediction install` first.")
    if options.language not in WEIGHTS:
        warn(f"The neural model helps only in {', '.join(WEIGHTS)}, so the counted one is used.")
    return options.language in WEIGHTS


def _warn_of_counts(error: Exception) -> None:
    warn(f"The counted model carries on alone. {explain(error)}")


def _check_recordings(
    card: "ModelCard", recordings: Sequence[Recording], tasks: Sequence[str]
) -> None:
    from speller.profiles.runs import added_id

    if missing := [task for task in card.tasks if task not in tasks]:
        raise SpellerError(
            f"The recordings hold no trial of {', '.join(missing)}, which this person's model "
            "uses. Give recordings with the same tasks as the calibration."
        )
    if not card.score.usable:
        warn("This person's model does not beat chance, so expect few right messages.")
    if {use.run for use in card.recipe.runs} & set(map(added_id, recordings)):
        warn("The model was trained on these recordings, so the result flatters it.")


def _copy(own: "Profile", folder: Path, args: argparse.Namespace) -> "Profile":
    """A copy of the person's settings, menus, words and history, changed as the flags say."""
    from speller.profiles.profile import WORDS_FOLDER, Profile

    settings, menus = own.settings, _given_menus(args) or own.menus.load()
    choosing = replace(settings.choosing, switch=args.switch or settings.choosing.switch)
    settings = replace(settings, choosing=choosing, recordings_limit_mb=0, publish_markers=False)
    copy = Profile.create(folder, replace(settings, language=args.language or settings.language))
    copy.menus.save(menus)
    if own.history.path.exists():
        shutil.copyfile(own.history.path, copy.history.path)
    if (own.folder / WORDS_FOLDER).exists():
        shutil.copytree(own.folder / WORDS_FOLDER, folder / WORDS_FOLDER)
    return copy


def _given_menus(args: argparse.Namespace) -> MenuSet | None:
    if not args.menu:
        return None
    found = read_menus(args.menu)
    for warning in found.warnings:
        warn(warning)
    return found.menus


def _options(args: argparse.Namespace, own: Options) -> Options:
    given = {name: getattr(args, name) for name in ("sureness", "name_at_most", "language")}
    return replace(own, **{name: value for name, value in given.items() if value is not None})


def _language(args: argparse.Namespace, options: Options) -> LoadLanguage | None:
    return partial(UniformModel, options.language) if args.no_prediction else None
