"""Put a stored model to use, after asking if there is a reason not to."""

from PySide6.QtWidgets import QWidget

from speller.bench.adoption import card_in_use, objection_to
from speller.ui.controls import confirm
from speller.ui.operator.desk import Desk


def use_model(parent: QWidget, desk: Desk, number: int, *, talk: bool = False) -> None:
    models = desk.profile.models

    def use() -> None:
        card, before = models.card(number), card_in_use(desk.profile)
        models.use(number, overridden=not card.score.usable)
        if card != before:
            desk.bedside.change_settings(tasks=card.tasks)
        desk.shown = None
        if talk or desk.bedside.talk:  # a conversation keeps the model that it began with
            desk.talk()

    objection = None
    with desk.guarding():
        objection = objection_to(desk.profile, number)
    if objection:
        confirm(parent, f"{objection}\n\nUse it anyway?", "Override", desk.action(use))
    elif objection is not None:
        desk.action(use)()
