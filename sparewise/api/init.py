"""`init`: a sample folder to start from."""

from dataclasses import dataclass
from pathlib import Path

from sparewise.pipelines import SAMPLES_FOLDER
from sparewise.schemas import InputError, Result, UsageError, did_you_mean

from ..reports.files import replacing
from .arguments import AnyPath


@dataclass(frozen=True, kw_only=True)
class InitResult(Result):
    """The files written."""

    files: tuple[Path, ...]


def sample_names() -> list[str]:
    return sorted(readme.parent.name for readme in SAMPLES_FOLDER.glob("*/README.md"))


def init(folder: AnyPath, *, sample: str = "fleet") -> InitResult:
    """Copy a sample into a folder, overwriting nothing."""
    samples = sample_names()
    if sample not in samples:
        raise UsageError(
            f"There is no sample {sample!r}.{did_you_mean(sample, samples)} "
            f"The samples are: {', '.join(samples)}."
        )
    sources = sorted(path for path in (SAMPLES_FOLDER / sample).iterdir() if path.is_file())
    targets = [Path(folder) / source.name for source in sources]
    if existing := [target.name for target in targets if target.exists()]:
        raise InputError(
            f"{folder} already has {', '.join(existing)}, and nothing was overwritten. "
            "Name a new folder."
        )
    for source, target in zip(sources, targets, strict=True):
        with replacing(target) as draft:
            draft.write_bytes(source.read_bytes())
    return InitResult(files=tuple(targets))
