"""`speller prediction`: install or remove the neural language model."""

import argparse
from pathlib import Path

from speller.cli.terminal import Output, add_json_flag, printable

EXAMPLES = """\
speller prediction install
speller prediction install --from SmolLM2-135M
speller prediction remove"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the jobs `install` and `remove`."""
    jobs = parser.add_subparsers(dest="job", metavar="JOB", required=True)
    install = jobs.add_parser("install", help="download it from Hugging Face")
    install.add_argument(
        "--from", dest="source", type=Path, metavar="FOLDER", help="take its files from here"
    )
    add_json_flag(install)
    add_json_flag(jobs.add_parser("remove", help="delete it"))


def run(args: argparse.Namespace) -> Output:
    """Install the model from Hugging Face or from a folder, or delete it."""
    from tqdm import tqdm

    from speller.language.neural import installation

    folder = installation.model_folder()
    if args.job == "remove":
        removed = installation.remove()
        text = "The neural model is deleted." if removed else "No neural model is installed."
        return Output({"installed": False, "removed": removed}, text)
    name = args.source or f"{installation.REPOSITORY} ({installation.DOWNLOAD_MB} MB)"
    shape = "{l_bar}{bar}| {elapsed}"
    with tqdm(
        desc=printable(f"Installing {name}"), bar_format=shape, leave=False, disable=None
    ) as bar:

        def progress(done: int, total: int) -> None:
            bar.total = total or 1
            bar.update(done - bar.n)

        installation.install(args.source, progress)
    text = f"The neural model is installed in {printable(str(folder))}. It works offline."
    return Output({"installed": True, "folder": str(folder)}, text)
