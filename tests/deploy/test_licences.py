"""No GPL code gets into the default install or the bundle."""

from importlib.metadata import distribution
from pathlib import Path

import pytest

from deploy.bundle import contents, licences
from deploy.requirements import installed_for


@pytest.fixture(autouse=True)
def without_pyinstaller(monkeypatch):
    """The tests' environment need not have it, so another package stands in for its files."""
    monkeypatch.setattr(licences, "distribution", lambda name: distribution("pytest"))


def file_of(package, name):
    return str(next(f for f in distribution(package).files if name in f.as_posix()).locate())


def test_no_package_of_the_default_install_is_gpl():
    found = {name: licences.licence_of(each) for name, each in installed_for(["neural"]).items()}
    assert "LGPL" in found["shiboken6"]  # which only another package asks for
    assert not [name for name, licence in found.items() if licences.is_gpl(licence)]
    assert licences.is_gpl(licences.licence_of(distribution("snirf")))


@pytest.mark.parametrize(
    ("licence", "refused"),
    [
        ("GPL-3.0-or-later", True),
        ("MIT AND AGPL-3.0-only", True),
        ("GNU General Public License v2 (GPLv2)", True),
        ("GNU Lesser General Public License v3 (LGPLv3)", False),
        ("LGPL-3.0-only OR GPL-2.0-only", False),
        ("GPL-3.0-or-later WITH GCC-exception-3.1", False),
    ],
)
def test_what_counts_as_gpl(licence, refused):
    assert licences.is_gpl(licence) == refused


def test_a_file_is_traced_to_its_package_and_its_licence():
    (owner,) = licences.audit([("numpy", file_of("numpy", "numpy/version.py"))])
    assert owner.name.startswith("numpy ")
    assert any("NumPy Developers" in text.read_text("utf-8") for text in owner.texts)


@pytest.mark.parametrize(
    ("place", "package", "source", "reason"),
    [
        ("snirf", "snirf", "snirf/__init__.py", "not known"),
        ("libreadline.so.8", "numpy", "METADATA", "under the GPL"),
        ("PySide6/Qt6Charts.dll", "PySide6_Addons", "METADATA", "module of Qt"),
        ("PySide6/Qt/lib/libQt6VirtualKeyboard.so.6", "PySide6_Addons", "METADATA", "module of Qt"),
        ("PySide6/Qt/lib/QtQuick3D.framework/Info", "PySide6_Addons", "METADATA", "module of Qt"),
    ],
)
def test_the_build_refuses(place, package, source, reason):
    with pytest.raises(licences.LicenceError, match=reason):
        licences.audit([(place, file_of(package, source))])


def test_only_an_lgpl_build_of_ffmpeg_passes(tmp_path, monkeypatch):
    real = Path(file_of("PySide6_Addons", "avutil"))
    assert licences.audit([(real.name, str(real))])
    monkeypatch.setattr(licences, "ROOT", tmp_path)
    other = tmp_path / "deploy" / real.name
    other.parent.mkdir()
    other.write_bytes(real.read_bytes().replace(b"license: LGPL", b"license: GPL"))
    with pytest.raises(licences.LicenceError, match="FFmpeg"):
        licences.audit([(real.name, str(other))])


def test_qts_voices_stay_and_its_gpl_keyboard_goes():
    plugins = "PySide6/plugins"
    assert contents.is_wanted(f"{plugins}/texttospeech/qtexttospeech_winrt.dll", "")
    assert not contents.is_wanted(
        f"{plugins}/platforminputcontexts/qtvirtualkeyboardplugin.dll", ""
    )
