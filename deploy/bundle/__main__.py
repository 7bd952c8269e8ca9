"""`python run.py bundle`: build dist/Speller, which runs without Python on this kind of system."""

import argparse
import shutil
import sys
from pathlib import Path

from PyInstaller.__main__ import run as run_pyinstaller
from PyInstaller.depend.bindepend import get_imports
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from assets import ASSETS
from deploy.bundle.contents import QT_LIBRARIES, qt_library
from deploy.bundle.licences import LicenceError
from deploy.requirements import ROOT

HERE = Path(__file__).parent
ICON_PIXELS = 512


def main() -> None:
    """Build, check, and only then replace the last bundle."""
    parser = argparse.ArgumentParser(prog="python run.py bundle", description=__doc__)
    parser.parse_args()
    work, bundle = ROOT / "build" / "bundle" / sys.platform, ROOT / "dist" / "Speller"
    work.mkdir(parents=True, exist_ok=True)
    shutil.rmtree(work / "Licences", ignore_errors=True)
    _draw_icon(work / "Speller.png")
    places = ["--workpath", str(work), "--distpath", str(work / "made")]
    try:
        run_pyinstaller([str(HERE / "speller.spec"), "--noconfirm", *places])
    except LicenceError as error:
        sys.exit(str(error))
    made = work / "made" / "Speller"
    if missing := _missing_qt_libraries(made):
        sys.exit(f"Qt needs {', '.join(missing)}. If under the LGPL, add to QT_LIBRARIES.")
    if sys.platform == "darwin":
        shutil.rmtree(made)
        made.mkdir()
        made.with_suffix(".app").rename(made / "Speller.app")
    elif sys.platform == "linux":
        shutil.copy(work / "Speller.png", made)
        shutil.copy(HERE / "add-to-menu.sh", made)
    shutil.move(work / "Licences", made)
    shutil.copytree(ROOT / "docs", made / "Manual")
    if bundle.exists():
        shutil.rmtree(bundle)
    bundle.parent.mkdir(exist_ok=True)
    shutil.move(made, bundle)
    print(f"The bundle is {bundle}")


def _draw_icon(path: Path) -> None:
    image = QImage(ICON_PIXELS, ICON_PIXELS, QImage.Format.Format_ARGB32)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(ASSETS / "icon.svg")).render(painter)
    image.save(str(path))


def _missing_qt_libraries(folder: Path) -> list[str]:
    """A plugin whose library was left out fails without a word, and the voice with it."""
    binaries = [
        path
        for path in (folder / "_internal" / "PySide6").rglob("*")
        if path.is_file() and {".dll", ".dylib", ".pyd", ".so"} & set(path.suffixes)
    ]
    needed = {qt_library(name) for path in binaries for name, _ in get_imports(str(path))}
    return sorted(name for name in needed if name and name not in QT_LIBRARIES)


if __name__ == "__main__":
    main()
