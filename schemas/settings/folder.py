"""The `[plan]` table of a folder's `sparewise.toml`."""

from pathlib import Path
from typing import Any

from ..toml_files import read_toml, validate_toml
from .audit import AuditFlags
from .base import Settings
from .flags import LoadSettings, NoticeSettings, ResupplySettings, SparesSettings
from .replay import RunSettings

SETTINGS_FILE = "sparewise.toml"


class FolderDefaults(
    LoadSettings, SparesSettings, ResupplySettings, NoticeSettings, RunSettings, AuditFlags
):
    """The `[plan]` table: defaults for the flags.

    It has no `dask`, so that a folder from elsewhere cannot send its data to an address.
    """

    system: str | None = None
    db: Path | None = None
    out: Path | None = None
    prefect: bool = False

    def for_the_store(self) -> dict[str, Any]:
        """The defaults that stay with the data, for later commands that name no folder."""
        about_this_run = {"system", "db", "out", "prefect", "max_rejects", "replay"}
        return self.model_dump(mode="json", exclude_unset=True, exclude=about_this_run)


class _FolderFile(Settings):
    plan: FolderDefaults


def read_folder_defaults(folder: Path) -> FolderDefaults:
    """The folder's defaults, with paths taken from the folder."""
    path = folder / SETTINGS_FILE
    plan = read_toml(path).get("plan", {}) if path.is_file() else {}
    if isinstance(plan, dict):
        plan = {key.replace("-", "_"): value for key, value in plan.items()}
        for key in ("stock", "db", "out"):
            if isinstance(plan.get(key), str):
                plan[key] = (folder / Path(plan[key]).expanduser()).resolve()
    return validate_toml(_FolderFile, {"plan": plan}, path).plan
