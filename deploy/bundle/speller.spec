# PyInstaller's recipe. `python run.py bundle` runs it, and finishes the folder.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import copy_metadata

from deploy.bundle import contents, licences
from deploy.requirements import ROOT, installed_for
from speller import __version__

work = Path(workpath).parent
icon = None if sys.platform == "linux" else str(work / "Speller.png")
versions = [data for name in installed_for(contents.EXTRAS) for data in copy_metadata(name)]

found = Analysis(
    [str(Path(SPECPATH, "start.py"))],
    pathex=[str(ROOT)],
    datas=contents.data_files() + versions,
    hiddenimports=contents.hidden_imports(),
    excludes=contents.excluded_modules(),
    module_collection_mode={"apprise": "py"},  # it finds its services by listing their files
)

entries = found.binaries + found.datas
files = [entry for entry in entries if entry[2] != "SYMLINK" and contents.is_wanted(*entry[:2])]
dropped = {entry[0] for entry in entries if entry[2] != "SYMLINK"} - {entry[0] for entry in files}
links = [
    (place, target, kind)
    for place, target, kind in entries
    if kind == "SYMLINK"
    and target not in dropped
    and contents.is_wanted(place, source="site-packages")
]

# PyInstaller makes base_library.zip from Python's own modules. A namespace package has no file.
everything = [*files, *found.pure, *found.scripts]
sources = [entry[:2] for entry in everything if entry[0] != "base_library.zip" and entry[1] != "-"]
licences.write_licences(licences.audit(sources), work / "Licences")

code = PYZ(found.pure)
# On Windows a program has either no console or always one, so the commands get their own.
consoles = {"Speller": False} | ({"speller-console": True} if sys.platform == "win32" else {})
programs = [
    EXE(code, found.scripts, exclude_binaries=True, name=name, console=console, icon=icon, upx=False)
    for name, console in consoles.items()
]
folder = COLLECT(*programs, files + links, name="Speller", upx=False)
if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="Speller.app",
        icon=icon,
        version=__version__,
        info_plist={
            "NSLocalNetworkUsageDescription": "To find a sensor's stream on another computer.",
        },
    )
