"""What the workspace needs of each of its pages."""

from PySide6.QtWidgets import QWidget


class Page(QWidget):
    def tick(self) -> None:
        """Follow the bedside. Called for every frame in which the page is showing."""
