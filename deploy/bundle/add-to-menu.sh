#!/bin/sh
# Put Speller, with its icon, among this user's applications. Run it again after moving the folder.
set -eu
here="$(cd "$(dirname "$0")" && pwd)"
menu="${XDG_DATA_HOME:-$HOME/.local/share}/applications"
# A desktop entry unescapes its command twice, and gives % a meaning.
program="$(printf %s "$here/Speller" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g')"
mkdir -p "$menu"
cat >"$menu/speller.desktop" <<ENTRY
[Desktop Entry]
Type=Application
Name=Speller
Comment=A communication aid, driven by fNIRS
Exec="$program"
Icon=$here/Speller.png
Categories=Utility;Accessibility;
StartupWMClass=Speller
ENTRY
echo "Speller is now among your applications."
