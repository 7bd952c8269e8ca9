"""Whether a person's model may be used for talking, and with this signal."""

from collections.abc import Sequence

from decoding.progress import Progress
from drivers.recording import Montage, Origin
from speller.errors import SpellerError
from speller.models.model import Model, ModelCard
from speller.models.signal_path import montage_difference
from speller.profiles.profile import Profile
from speller.tasks.catalogue import task_named


def model_refusal(profile: Profile) -> str:
    """Why the person cannot talk through the sensor; empty if they can."""
    in_use = profile.models.in_use()
    if in_use is None:
        return "This person is not calibrated yet. An operator does that under Set-up."
    card = profile.models.card(in_use.number)
    if not (card.score.usable or in_use.overridden):
        return (
            "The calibration found no usable signal, so any message would be chance. "
            "An operator can calibrate further, or override this, under Set-up."
        )
    seen = titles_needing_sight(card.tasks)
    if seen and profile.settings.choosing.by_ear:
        return (
            f"This person chooses by ear, but was calibrated on tasks that must be seen "
            f"({', '.join(seen)}). Calibrate with other tasks under Set-up."
        )
    return ""


def titles_needing_sight(tasks: Sequence[str]) -> list[str]:
    """The titles of those tasks that cannot be done with closed eyes."""
    return [task_named(name).title for name in tasks if task_named(name).must_be_seen]


def load_for_talking(profile: Profile, progress: Progress | None = None) -> Model:
    """The model in use. Raises the `model_refusal`, if there is one."""
    if refusal := model_refusal(profile):
        raise SpellerError(refusal)
    return profile.models.load_in_use(progress)


def signal_refusal(card: ModelCard, montage: Montage, origin: Origin) -> str:
    """Why this model would misread that signal; empty if it would not."""
    if card.origin not in (Origin.SENSOR, origin):
        return (
            f"This model was calibrated on a {card.origin} person, so it knows nothing of "
            "this one. Calibrate with the sensor under Set-up."
        )
    if difference := montage_difference(montage, card.pairs):
        return (
            f"This is not the montage that was calibrated: it {difference}. "
            "Connect the same sensor, or calibrate with this one under Set-up."
        )
    return ""
