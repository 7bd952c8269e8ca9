"""Where the bundle's program begins: it is the `speller` command."""

import multiprocessing
import os
import sys


def _prepare() -> None:
    # A Windows program without a console has no streams, and progress bars need one.
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: PTH123, SIM115
    # joblib's workers need a real Python to start them, so methods are compared one by one.
    os.environ["LOKY_MAX_CPU_COUNT"] = "1"
    if sys.platform == "linux":
        # eSpeak NG and the browser must load the system's libraries, not the bundle's.
        os.environ.pop("LD_LIBRARY_PATH", None)
        if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
            os.environ["LD_LIBRARY_PATH"] = original
        os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"  # our own processes set it anew


if __name__ == "__main__":
    _prepare()
    multiprocessing.freeze_support()

    from speller.cli.main import main

    sys.exit(main())
