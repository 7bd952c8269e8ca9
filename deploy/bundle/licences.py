"""Trace each file of the bundle to its owner, refuse GPL code, and gather the licences."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable
from dataclasses import dataclass, field
from importlib.metadata import Distribution, distribution
from pathlib import Path, PurePath

from deploy.bundle.contents import EXTRAS, OWN_PACKAGES, QT_LIBRARIES, qt_library
from deploy.requirements import ROOT, installed_for

_NOTICES = Path(__file__).with_name("notices.txt")
_LICENCE_FILE = re.compile(r"(?!.*\.(py|pyc)$).*(licen[cs]e|copying|notice)", re.IGNORECASE)
_GPL = re.compile(r"(?<!L)GPL|GNU (Affero )?General Public")
# GPL libraries that a build of Python or a wheel may bring, whatever its own licence says.
_GPL_FILE = re.compile(r"(lib|_)?(readline|g?dbm|espeak|simpleble|x26[45]|postproc|fftw)\b", re.I)
_FFMPEG_LICENCE = re.compile(rb"libav\w+ license: ([ -~]+)")
_MICROSOFT_RUNTIME = re.compile(r"(vcruntime|msvcp|vcomp|concrt)140\w*\.dll", re.IGNORECASE)


class LicenceError(Exception):
    """The bundle may not be given away as it is."""


@dataclass(frozen=True)
class Component:
    """A package or a library, with the files that hold its terms."""

    name: str
    licence: str
    texts: tuple[Path, ...] = field(default=(), compare=False)


def audit(files: Iterable[tuple[str, str]]) -> set[Component]:
    """The owners of `files`, each a place in the bundle and its source. Raises at GPL code."""
    owners = _package_files()
    components, faults = set(), []
    for place, source in files:
        component = owners.get(_key(source)) or _other_owner(Path(source))
        if component is None:
            faults.append(f"{place} comes from {source}, whose licence is not known")
        elif fault := _gpl_fault(place, Path(source), component):
            faults.append(f"{place}: {fault}")
        else:
            components.add(component)
    notices = _NOTICES.read_text(encoding="utf-8")
    faults += [
        f"{component.name} has no licence file, and {_NOTICES.name} does not name it"
        for component in components
        if not component.texts and component.name.split()[0].split("_")[0] not in notices
    ]
    if faults:
        raise LicenceError("\n  ".join(["The bundle is refused:", *sorted(faults)[:30]]))
    return components


def is_gpl(licence: str) -> bool:
    """Whether a licence, or an SPDX expression, leaves no choice but the GPL."""
    return any(
        all(_GPL.search(choice) and " WITH " not in choice for choice in term.split(" OR "))
        for term in licence.split(" AND ")
    )


def licence_of(package: Distribution) -> str:
    """As its metadata names it. A long text counts by its classifiers, or else its first line."""
    about = package.metadata
    classifiers = [line for line in about.get_all("Classifier", []) if line.startswith("License")]
    text = next(iter(about.get_all("License", [])), "").strip()
    return str(
        next(iter(about.get_all("License-Expression", [])), "")
        or (text if "\n" not in text and len(text) < 80 else "")
        or " OR ".join(line.rpartition(" :: ")[2] for line in classifiers)
        or text.partition("\n")[0][:80]
    )


def write_licences(components: Iterable[Component], folder: Path) -> None:
    """A folder for each component, the standard texts, and a list of them all."""
    notices = _NOTICES.read_text(encoding="utf-8")
    standard = [
        Path(str(distribution("spdx").locate_file(f"spdx/data/{name}")))
        for name in sorted(set(re.findall(r"Standard/([\w.-]+\.txt)", notices)))
    ]
    listed = sorted(components, key=lambda component: component.name.lower())
    for component in (*listed, Component("Standard", "", tuple(standard))):
        for number, text in enumerate(component.texts, 1):
            copy = folder / component.name / text.name
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(
                text, copy.with_name(f"{number}-{text.name}") if copy.exists() else copy
            )
    lines = (f"{each.name}: {each.licence or 'see its folder, or above'}\n" for each in listed)
    (folder / "README.txt").write_text(f"{notices}\n{''.join(lines)}", encoding="utf-8")


def _gpl_fault(place: str, source: Path, component: Component) -> str:
    name = PurePath(place).name
    if is_gpl(component.licence):
        return f"{component.name} is under {component.licence}"
    if source.suffix != ".py" and _GPL_FILE.match(name):
        return "this library is under the GPL"
    library = qt_library(place)
    if library and library not in QT_LIBRARIES:
        return "this module of Qt is not among those known to be under the LGPL"
    if re.match(r"(lib)?av(codec|format|util)\b", name):
        said = _FFMPEG_LICENCE.search(source.read_bytes())
        if not said or not said[1].startswith(b"LGPL"):
            return "this build of FFmpeg does not say that it is under the LGPL"
    return ""


def _package_files() -> dict[str, Component]:
    owners: dict[str, Component] = {}
    for package in installed_for(EXTRAS).values():
        owners |= _files_of(package, licence_of(package))
    # Only its loader and run-time hooks are bundled, and those have terms of their own.
    for name in ("pyinstaller", "pyinstaller-hooks-contrib"):
        files = _files_of(distribution(name), "GPL-2.0 WITH Bootloader-exception AND Apache-2.0")
        bundled = re.compile(r"[\\/](bootloader|loader|rthooks|fake-modules)[\\/]")
        owners |= {path: owner for path, owner in files.items() if bundled.search(path)}
    return owners


def _files_of(package: Distribution, licence: str) -> dict[str, Component]:
    files = {file: Path(str(file.locate())) for file in package.files or []}
    texts = tuple(
        path
        for file, path in files.items()
        if _LICENCE_FILE.match(file.name) or ".dist-info/licenses/" in file.as_posix()
    )
    if package.name == "wordfreq":  # its description holds the credits that its data requires
        texts += tuple(path for path in files.values() if path.name == "METADATA")
    component = Component(f"{package.name} {package.version}", licence, texts)
    return dict.fromkeys(map(_key, files.values()), component)


def _key(path: str | Path) -> str:
    return os.path.normcase(os.path.abspath(path))  # noqa: PTH100


def _other_owner(source: Path) -> Component | None:
    if any(source.is_relative_to(ROOT / name) for name in (*OWN_PACKAGES, "deploy")):
        return Component("Speller", "BSD-3-Clause", (ROOT / "LICENSE",))
    if _MICROSOFT_RUNTIME.fullmatch(source.name):
        return Component("Microsoft Visual C++ runtime", "Microsoft's terms for redistribution")
    if {"site-packages", "dist-packages"} & set(source.parts):
        return None
    base, library = Path(sys.base_prefix).resolve(), Path(sysconfig.get_path("stdlib"))
    within = library if base == Path("/usr") else base  # the system's Python shares its folder
    if source.resolve().is_relative_to(within) or source.name.startswith("libpython"):
        texts = (*base.glob("LICENSE*"), *library.glob("LICENSE*"))
        return Component(f"Python {sysconfig.get_python_version()}", "PSF-2.0", texts)
    return _debian_package(source)


def _debian_package(library: Path) -> Component | None:
    if not shutil.which("dpkg-query"):
        return None
    search = ["dpkg-query", "--search", f"*/{library.parent.name}/{library.resolve().name}"]
    name = subprocess.run(search, capture_output=True, text=True).stdout.partition(":")[0]
    terms = Path("/usr/share/doc", name, "copyright")
    return Component(name, "", (terms,)) if name and terms.is_file() else None
