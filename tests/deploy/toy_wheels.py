"""Tiny wheels, and a build backend that needs no download. It is copied into a toy project."""

import os
import zipfile
from pathlib import Path

PROJECT = """\
Requires-Dist: core
Provides-Extra: neural
Requires-Dist: brain; extra == "neural"
Provides-Extra: muse
Requires-Dist: band; extra == "muse"
Provides-Extra: notify
Requires-Dist: bell; extra == "notify"
Provides-Extra: piper
"""


def write_wheel(folder, name, version, tag="py3-none-any", files=None, about=""):
    info = f"{name}-{version}.dist-info"
    files = {
        **(files or {f"{name}.py": f"VERSION = '{version}'"}),
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n{about}",
        f"{info}/WHEEL": f"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: {tag}\n",
    }
    record = "".join(f"{path},,{len(text.encode())}\n" for path, text in files.items())
    path = Path(folder, f"{name}-{version}-{tag}.whl")
    with zipfile.ZipFile(path, "w") as wheel:
        for inner, text in (files | {f"{info}/RECORD": f"{record}{info}/RECORD,,\n"}).items():
            wheel.writestr(inner, text)
    return path.name


def build_editable(wheel_directory, config_settings=None, metadata_directory=None):
    """Like Hatchling, it writes the project's path as UTF-8."""
    files = {"_editable_impl_fnirs_speller.pth": os.fspath(Path.cwd())}
    return write_wheel(wheel_directory, "fnirs_speller", "1", files=files, about=PROJECT)
