"""One of the operator's steps."""

from speller.ui.operator.desk import Desk
from speller.ui.page import Page


class Step(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk, self.bedside, self.profile = desk, desk.bedside, desk.profile

    @property
    def guidance(self) -> str:
        """What to do next. It is read for every frame."""
        return ""

    @property
    def ready(self) -> bool:
        """Whether going on to the next step is the thing to do."""
        return True

    @property
    def busy(self) -> bool:
        """Whether the patient is at work, so that the step cannot be left."""
        return False

    def enter(self) -> None:
        """The operator has come to this step."""

    def refresh(self) -> None:
        """Show what is stored."""
