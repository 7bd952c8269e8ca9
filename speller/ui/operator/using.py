"""Put a stored model to use. One that found no signal takes an explicit override."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from speller.ui.controls import confirm
from speller.ui.operator.desk import Desk

OVERRIDE = (
    "This model does not beat chance. Whatever it says may be nobody's words, so never act on it "
    "in matters of care or consent. Every message will be marked as unverified.\n\nUse it anyway?"
)


def use_model(
    parent: QWidget, desk: Desk, number: int, then: Callable[[], object] = lambda: None
) -> None:
    models = desk.profile.models
    card, in_use = models.card(number), models.in_use()

    def use() -> None:
        models.use(number, overridden=not card.score.usable)
        desk.bedside.change_settings(tasks=card.tasks)
        desk.shown = None
        if desk.bedside.talk:
            desk.talk()  # a conversation keeps the model that it began with
        then()

    if card.score.usable or (in_use and in_use.number == number and in_use.overridden):
        desk.action(use)()
    else:
        confirm(parent, OVERRIDE, "Override", desk.action(use))
