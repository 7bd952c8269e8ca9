"""The libraries, voice and font that a Linux computer may lack."""

import ctypes
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from deploy.installer import say

# What Qt and its speech load on Linux, and the Debian or Ubuntu package that has it.
LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libXrandr.so.2": "libxrandr2",
    "libbrotlidec.so.1": "libbrotli1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libdrm.so.2": "libdrm2",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgssapi_krb5.so.2": "libgssapi-krb5-2",
    "libpulse.so.0": "libpulse0",
    "libva-drm.so.2": "libva-drm2",
    "libva.so.2": "libva2",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def install_system_packages() -> None:
    """Install what is missing if we may; else name the command, and go on without it."""
    missing = {name: package for name, package in LIBRARIES.items() if not _loads(name)}
    if not shutil.which("espeak-ng"):
        missing["espeak-ng"] = "espeak-ng"
    if not any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]")):
        missing["a font"] = "fonts-dejavu-core"
    if not missing:
        return
    commands = _install_commands(missing)
    if commands and _is_root() and not any(subprocess.call(c, stdout=sys.stderr) for c in commands):
        return
    advice = " && ".join(f"sudo {shlex.join(command)}" for command in commands)
    say(f"The window or the voice will not work without: {', '.join(missing)}.")
    say(f"Install them with:\n  {advice}" if advice else "Install them with your package manager.")


def _install_commands(missing: dict[str, str]) -> list[list[str]]:
    if shutil.which("apt-get"):
        install = ["apt-get", "install", "-y", "--no-install-recommends", *missing.values()]
        return [["apt-get", "update"], install]
    if shutil.which("dnf"):  # it finds a library's package by the library's name
        others = {"espeak-ng": "espeak-ng", "a font": "dejavu-sans-fonts"}
        return [["dnf", "install", "-y", *(others.get(n, f"{n}()(64bit)") for n in missing)]]
    return []


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


if __name__ == "__main__":
    install_system_packages()
