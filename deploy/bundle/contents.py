"""What goes into the bundle, where PyInstaller's own search finds too little or too much."""

import re
import sys
from collections.abc import Iterator
from importlib.metadata import packages_distributions
from importlib.util import find_spec
from pathlib import Path, PurePath

from packaging.utils import canonicalize_name

from deploy.requirements import installed_for
from speller.language.alphabets import LANGUAGES

# Not `piper`, nor `muse`: Piper is GPL, and so is the Bluetooth library inside BrainFlow.
EXTRAS = ("neural", "notify")
OWN_PACKAGES = ("assets", "decoding", "drivers", "fileio", "speller")
# These import their parts by name, as they are needed.
LAZY_PACKAGES = ("apprise", "huggingface_hub", "mne")

QT_BINDINGS = {
    *("Core", "Gui", "Multimedia", "Network", "PrintSupport", "Svg", "TextToSpeech", "Widgets"),
    *("OpenGL", "OpenGLWidgets"),  # pyqtgraph imports them
}
# Each is under the LGPL. Look that up before adding one: many of Qt's modules are GPL only.
QT_LIBRARIES = QT_BINDINGS | {
    *("Concurrent", "DBus", "WaylandClient", "WaylandEglClientHwIntegration", "XcbQpa"),
    *("Qml", "QmlMeta", "QmlModels", "QmlWorkerScript", "Quick"),  # the FFmpeg plugin links them
}
_QT_PLUGINS = {
    "iconengines": "svgicon",
    "imageformats": "gif|ico|jpeg|svg|tiff|webp|macheif",
    "multimedia": "ffmpeg|windows|darwin",
    "platforminputcontexts": "compose|ibus",
    "platforms": "windows|cocoa|xcb|wayland|offscreen",
    "platformthemes": "xdgdesktopportal",
    "printsupport": "cups",
    "styles": "windows|mac",
    "texttospeech": "winrt|sapi|darwin|macos|speechd",
    "wayland-decoration-client": "bradient|adwaita",
    "wayland-shell-integration": "xdg-shell",
}
# What Python needs, and what Qt needs that a desktop may lack. The rest is the desktop's own.
_LINUX_LIBRARIES = re.compile(
    r"lib(python3.*|bz2|crypto|ffi|lzma|mpdec|sqlite3|ssl"
    r"|va|va-drm|xcb-(cursor|icccm|image|keysyms|render-util|util))\.so"
)
_UNUSED_MODULES = ("readline", "curses", "dbm", "tkinter", "_tkinter", "PIL.AvifImagePlugin")
_UNUSED_FILES = re.compile(
    r"wordfreq/data/(large_|jieba)|sklearn/datasets/|mne/(icons|report)/|/tests/"
    r"|matplotlib/mpl-data/sample_data/|/translations/(?!qtbase_)\w+\.qm|PIL/_avif|libavif"
    rf"|babel/locale-data/(?!(root|{'|'.join(LANGUAGES)})\.dat)"
    r"|opengl32sw\.dll|^(api-ms-win-.*|ucrtbase)\.dll"  # nothing uses OpenGL; Windows 10 has these
    r"|\.dist-info/(?!METADATA|entry_points)"
)


def hidden_imports() -> list[str]:
    """The modules that no import statement names."""
    modules = [name for package in OWN_PACKAGES + LAZY_PACKAGES for name in _modules(package)]
    return [*modules, "matplotlib.backends.backend_agg", "matplotlib.backends.backend_svg"]


def excluded_modules() -> list[str]:
    """Whatever else is installed here must not slip in through a library's optional import."""
    wanted = installed_for(EXTRAS)
    strangers = [
        module
        for module, packages in packages_distributions().items()
        if module.isidentifier()
        and module not in OWN_PACKAGES
        and not any(canonicalize_name(package) in wanted for package in packages)
    ]
    bindings = {path.name.split(".")[0] for path in _folder("PySide6").glob("Qt?*.*")}
    unused_qt = [f"PySide6.{name}" for name in bindings if name[2:] not in QT_BINDINGS]
    return sorted([*_UNUSED_MODULES, *strangers, *unused_qt, "tests"])


def data_files() -> list[tuple[str, str]]:
    """Each file beside the code, with its folder in the bundle."""
    return [
        (str(path), str(path.parent.relative_to(_folder(package).parent)))
        for package in (*OWN_PACKAGES, *LAZY_PACKAGES, "wordfreq")
        for path in sorted(_folder(package).rglob("*"))
        if path.is_file() and path.suffix not in (".py", ".pyc")
    ]


def qt_library(place: str) -> str | None:
    """The module of Qt that this file of the bundle is, or is a part of."""
    found = re.search(
        r"(?:^|/)(?:lib)?Qt6?([A-Z3]\w*)(?:\.(?:abi3|dll|framework|pyd|so)|$)",
        PurePath(place).as_posix(),
    )
    return found[1] if found else None


def is_wanted(place: str, source: str) -> bool:
    """Whether a file that PyInstaller found stays. `place` is its path in the bundle."""
    place = PurePath(place).as_posix()
    if _UNUSED_FILES.search(place):
        return False
    if plugin := re.fullmatch(r"PySide6/(?:Qt/)?plugins/([^/]+)/(.+)", place):
        return plugin[1] in _QT_PLUGINS and bool(re.search(_QT_PLUGINS[plugin[1]], plugin[2]))
    if library := qt_library(place):
        return library in QT_LIBRARIES
    if sys.platform == "linux" and re.fullmatch(r"lib[^/]*\.so[\d.]*", place):
        return "site-packages" in source or bool(_LINUX_LIBRARIES.match(place))
    return True


def _folder(package: str) -> Path:
    spec = find_spec(package)
    assert spec is not None
    assert spec.origin is not None
    return Path(spec.origin).parent


def _modules(package: str) -> Iterator[str]:
    for path in sorted(_folder(package).rglob("*.py")):
        parts = path.relative_to(_folder(package).parent).with_suffix("").parts
        if not {"__main__", "conftest", "tests"} & set(parts):
            yield ".".join(parts).removesuffix(".__init__")
