"""`python run.py lint`: every static check, on any system."""

import subprocess
import sys
from pathlib import Path

CHECKS = (["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"], ["lint-imports"])

if __name__ == "__main__":
    programs = Path(sys.executable).parent
    codes = [subprocess.call([programs / name, *words]) for name, *words in CHECKS]
    sys.exit(1 if any(codes) else 0)
