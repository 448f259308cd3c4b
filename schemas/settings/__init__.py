"""The settings of the commands. One field is the flag, the Python argument and the `[plan]` key."""

from .audit import AuditSettings
from .backtest import BacktestSettings
from .base import Settings, settings_from
from .flags import (
    DeploymentSettings,
    EnduranceSettings,
    FitSettings,
    GroupSettings,
    ListSettings,
    LoadSettings,
    NoticeSettings,
    OtherSourceSettings,
    RateSettings,
    RecordSettings,
    ResupplySettings,
    SparesSettings,
)
from .folder import FolderDefaults, read_folder_defaults
from .measures import MEASURE_COLUMNS, Measure
from .prune import PruneSettings
from .replacement import ReplacementSettings
from .replay import ReplaySettings, RunSettings
from .schedule import ScheduleSettings

__all__ = [
    "MEASURE_COLUMNS",
    "AuditSettings",
    "BacktestSettings",
    "DeploymentSettings",
    "EnduranceSettings",
    "FitSettings",
    "FolderDefaults",
    "GroupSettings",
    "ListSettings",
    "LoadSettings",
    "Measure",
    "NoticeSettings",
    "OtherSourceSettings",
    "PruneSettings",
    "RateSettings",
    "RecordSettings",
    "ReplacementSettings",
    "ReplaySettings",
    "ResupplySettings",
    "RunSettings",
    "ScheduleSettings",
    "Settings",
    "SparesSettings",
    "read_folder_defaults",
    "settings_from",
]
