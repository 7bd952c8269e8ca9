"""Getting the neural model, checking it, and deleting it. One copy serves everyone here.

Only `install` reaches the network, and only when it is given no folder.
"""

import hashlib
import os
import shutil
import threading
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from pathlib import Path

from filelock import FileLock, Timeout

from decoding.progress import Progress
from speller.apart import run_apart
from speller.errors import SpellerError
from speller.home import home_folder, make_private_folder
from speller.storage import load_document, save_document

REPOSITORY = "HuggingFaceTB/SmolLM2-135M"
REVISION = "93efa2f097d58c2a74874c7e644dbc9b0cee75a2"
DOWNLOAD_MB = 271

CONFIG, TOKENIZER, WEIGHTS = "config.json", "tokenizer.json", "model.safetensors"
GRAPH = "graph.onnx"

_LIMITS_MB = {CONFIG: 1, TOKENIZER: 20, WEIGHTS: 800}
_INSTALLED = (TOKENIZER, GRAPH, f"{GRAPH}.data")
_MANIFEST = "manifest.json"
_VERSION = 1
_PACKAGES = ("huggingface_hub", "ml_dtypes", "onnx", "onnxruntime", "safetensors", "tokenizers")
_STEPS, _DOWNLOAD_STEPS = 100, 85
_LOCK_WAIT_S = 2.0  # for a cancelled installation to clear up


@dataclass(frozen=True)
class _Manifest:
    sha256: dict[str, str]


def model_folder() -> Path:
    """Where the installed model lies."""
    return home_folder() / "prediction"


def installed_at() -> int | None:
    """A stamp that changes with each installation, or None while there is no model."""
    try:
        return (model_folder() / _MANIFEST).stat().st_mtime_ns
    except OSError:
        return None


def require_extra() -> None:
    """Refuse unless the libraries that run the model are there."""
    if not all(map(find_spec, _PACKAGES)):
        raise SpellerError(
            "The neural model needs Speller's extra “neural”, which is not installed. In "
            'Speller\'s folder and environment, run: pip install ".[neural]"'
        )


def install(source: Path | None, progress: Progress) -> None:
    """Convert the model in the folder `source`, or else download it. A failure changes nothing."""
    require_extra()
    if source:
        _check_published(source)
    scratch = model_folder().with_suffix(".partial")
    try:
        with FileLock(make_private_folder(home_folder()) / "prediction.lock", _LOCK_WAIT_S):
            try:
                shutil.rmtree(scratch, ignore_errors=True)  # left by a killed installation
                run_apart(_build, source, scratch, progress=progress)
                remove()
                (scratch / "built").rename(model_folder())
            finally:
                shutil.rmtree(scratch, ignore_errors=True)
    except Timeout:
        raise SpellerError("The model is being installed already. Let that finish.") from None


def remove() -> bool:
    """Delete the model, and say whether there was one."""
    if not model_folder().exists():
        return False
    (model_folder() / _MANIFEST).unlink(missing_ok=True)  # first, so that no half is ever loaded
    shutil.rmtree(model_folder())
    return True


def verify(folder: Path) -> None:
    """Refuse a model that has changed since it was installed. It might still run, but wrongly."""
    try:
        manifest = load_document(folder / _MANIFEST, _Manifest, version=_VERSION)
        intact = manifest.sha256 == _digests(folder)
    except (SpellerError, OSError):
        intact = False
    if not intact:
        raise SpellerError(
            "The neural model is damaged. Remove it on the Words page, and install it again."
        )


def _digests(folder: Path) -> dict[str, str]:
    digests = {}
    for name in _INSTALLED:
        with (folder / name).open("rb") as file:
            digests[name] = hashlib.file_digest(file, "sha256").hexdigest()
    return digests


def _check_published(source: Path) -> None:
    advice = f"Choose a folder with {CONFIG}, {TOKENIZER} and {WEIGHTS} from {REPOSITORY}."
    if not source.is_dir():
        raise SpellerError(f"{source} is not a folder. {advice}")
    for name, limit_mb in _LIMITS_MB.items():
        if not (source / name).is_file():
            raise SpellerError(f"{source} has no {name}. {advice}")
        if (source / name).stat().st_size > limit_mb * 1e6:
            raise SpellerError(f"{source / name} is over the limit of {limit_mb} MB. {advice}")


def _build(source: Path | None, scratch: Path, progress: Progress) -> None:
    from speller.language.alphabets import language_of
    from speller.language.neural.characters import CharacterModel
    from speller.language.neural.conversion import Architecture, convert
    from speller.language.neural.network import Network

    first_step = 0 if source else _DOWNLOAD_STEPS
    source = source or download(scratch / "published", partial(_between, progress, 0, first_step))
    built = make_private_folder(scratch / "built")
    try:
        architecture = Architecture.model_validate_json((source / CONFIG).read_text("utf-8-sig"))
        converting = partial(_between, progress, first_step, _STEPS)
        convert(architecture, source / WEIGHTS, built / GRAPH, converting)
        shutil.copyfile(source / TOKENIZER, built / TOKENIZER)
        trial = CharacterModel(Network(built / GRAPH), built / TOKENIZER, language_of("en"))
        trial.read_prompt("A: Hello.\nB:")
        trial.estimate("hello")
    except (OSError, MemoryError):
        raise
    except Exception as error:  # each library has errors of its own, and some only plain ones
        raise SpellerError(
            f"The files in {source} are damaged, or are not a SmolLM2 model. "
            f"Get them again from {REPOSITORY} on Hugging Face."
        ) from error
    save_document(built / _MANIFEST, _Manifest(_digests(built)), version=_VERSION)


def download(folder: Path, progress: Progress) -> Path:
    """Fetch the published files into `folder`, anonymously."""
    # Read on import. Xet would keep a second copy of the weights in a cache of its own.
    os.environ.update(
        HF_HUB_DISABLE_TELEMETRY="1", HF_HUB_DISABLE_XET="1", HF_HUB_VERBOSITY="error"
    )
    from huggingface_hub import hf_hub_download
    from tqdm import tqdm

    received = 0

    class Reporting(tqdm):  # type: ignore[type-arg]
        def __init__(self, **options: object) -> None:
            super().__init__(disable=True)

        def update(self, n: float | None = 1) -> None:
            nonlocal received
            received += int(n or 0)
            progress(received, DOWNLOAD_MB * 10**6)

    Reporting.set_lock(threading.RLock())  # its own is a semaphore, which a killed process leaks
    for name in _LIMITS_MB:
        try:
            hf_hub_download(
                REPOSITORY,
                name,
                revision=REVISION,
                local_dir=folder,
                token=False,
                tqdm_class=Reporting,
            )
        except Exception as error:
            if (
                isinstance(error, OSError)
                and error.errno
                and not isinstance(error, ConnectionError)
            ):
                raise  # an error of the disk, not of the connection
            raise SpellerError(
                f"{REPOSITORY} could not be downloaded from Hugging Face. Check the connection "
                "and try again, or get it on another computer and install it from a folder."
            ) from error
    return folder


def _between(progress: Progress, first: int, last: int, done: int, total: int) -> None:
    progress(first + (last - first) * min(done, total) // total, _STEPS)
