import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLineEdit, QPushButton

from speller.menus.store import MenuStore
from speller.ui.editor.page import MenuEditor
from tests.speller.menus.samples import outline, tile_named

WARD = "Yes\nNo\nDrink\n  Café | I’d like a coffee.\n  Water\nHelp {action=call}"


class Caregiver:
    """Works the editor through what is on the screen."""

    def __init__(self, qtbot, store):
        self.qtbot, self.heard = qtbot, []
        self.editor = MenuEditor(store, lambda *said: self.heard.append(said))
        qtbot.addWidget(self.editor)
        self.editor.resize(1366, 700)
        self.editor.show()
        self.activate()

    def activate(self):
        self.editor.activateWindow()
        self.qtbot.waitUntil(self.editor.isActiveWindow)

    def button(self, name, within=None):
        buttons = (within or self.editor).findChildren(QPushButton)
        return next(b for b in buttons if b.isVisible() and name in (b.text(), b.accessibleName()))

    def press(self, name, within=None):
        self.qtbot.mouseClick(self.button(name, within), Qt.MouseButton.LeftButton)

    def dialog(self):
        def shown():
            return [dialog for dialog in self.editor.findChildren(QDialog) if dialog.isVisible()]

        self.qtbot.waitUntil(lambda: bool(shown()), timeout=30_000)
        return shown()[-1]

    def answer(self, name):
        self.press(name, self.dialog())
        self.wait()

    def wait(self):
        self.qtbot.waitUntil(lambda: not self.editor.jobs.busy, timeout=30_000)

    def enter(self, text):
        field = self.dialog().findChild(QLineEdit)
        self.qtbot.keyClicks(field, text)
        self.qtbot.keyClick(field, Qt.Key.Key_Return)

    def pick_file(self, path):
        dialog = self.dialog()
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()
        self.wait()

    def choose(self, label):
        self.editor.tree.choose(tile_named(self.editor.menus, label).id)

    def keys(self, sequence):
        self.activate()
        self.editor.tree.setFocus()
        self.qtbot.keySequence(self.editor.tree, sequence)

    def row(self, label):
        match = Qt.MatchFlag.MatchExactly | Qt.MatchFlag.MatchRecursive
        return self.editor.tree.findItems(label, match)[0]

    def previewed(self):
        return [tile.label for tile in self.editor.preview.patient_screen.scene.view.tiles]


@pytest.fixture
def store(tmp_path):
    store = MenuStore(tmp_path / "menus")
    store.save(outline(WARD), "Set up")
    return store


@pytest.fixture
def open_editor(qtbot, qapp, store):
    """Qt's own file dialogs, since a test cannot reach the system's."""
    plain = Qt.ApplicationAttribute.AA_DontUseNativeDialogs
    qapp.setAttribute(plain, True)
    yield lambda: Caregiver(qtbot, store)
    qapp.setAttribute(plain, False)


@pytest.fixture
def caregiver(open_editor):
    return open_editor()
