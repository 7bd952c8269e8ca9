"""Who is rehearsed: the reference person, or a profile's model on its recordings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from drivers.people.person import Person
from drivers.people.recorded import RecordedPerson
from drivers.recording import Recording
from speller.errors import SpellerError
from speller.language.model import LanguageModel
from speller.menus.starter import starter_menus
from speller.menus.tree import MenuSet
from speller.profiles.settings import Settings
from speller.rehearsal.reference import TASKS, ReferenceDecoder, ReferencePerson, separation
from speller.sessions.session import Decoder
from speller.switches.keyboard import LoadLanguage

if TYPE_CHECKING:
    from speller.profiles.profile import Profile


@dataclass(frozen=True)
class Cast:
    person: Person
    decoder: Decoder
    classes: tuple[str, ...]
    settings: Settings
    menus: MenuSet
    uses: Mapping[str, int] = field(default_factory=dict)
    language: LoadLanguage | None = None
    warnings: tuple[str, ...] = ()


def reference_cast(
    accuracy: float, tasks: int, rng: np.random.Generator, true_accuracy: float | None = None
) -> Cast:
    """With a `true_accuracy`, the decoder only claims `accuracy`."""
    decoder = ReferenceDecoder(TASKS[:tasks], separation(accuracy, tasks))
    d = decoder.d if true_accuracy is None else separation(true_accuracy, tasks)
    person = ReferencePerson(decoder.tasks, d, rng)
    return Cast(person, decoder, decoder.classes, Settings("Reference"), starter_menus())


def recorded_cast(profile: "Profile", recordings: Sequence[Recording], seed: int) -> Cast:
    from speller.profiles.runs import added_id

    model = profile.models.load_in_use()
    person = RecordedPerson(recordings, seed=seed)
    if missing := [task for task in model.card.tasks if task not in person.tasks]:
        raise SpellerError(
            f"The recordings hold no trial of {', '.join(missing)}, which this person's model "
            "uses. Give recordings with the same tasks as the calibration."
        )
    warnings = []
    if not model.card.score.usable:
        warnings.append("This person's model does not beat chance, so expect few right messages.")
    if {use.run for use in model.card.recipe.runs} & set(map(added_id, recordings)):
        warnings.append("The model was trained on these recordings, so the result flatters it.")
    menus = profile.menus.load()
    return Cast(
        person,
        model,
        model.decoder.classes,
        profile.settings,
        menus,
        profile.history.use_counts(),
        cache(lambda: LanguageModel(*profile.own_language(menus.messages()))),
        tuple(warnings),
    )
