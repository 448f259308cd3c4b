"""The sample files of `mission` and `effectiveness`, and copies of them with one change."""

from pathlib import Path

from .folders import ROOT

BASELINE = ROOT / "sample_data" / "mission" / "baseline.toml"
BATTERY = ROOT / "sample_data" / "effectiveness" / "battery.toml"
DEPLOYMENT = BATTERY.with_name("deployment.toml")


def edited(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    copy = Path("edited.toml")
    copy.write_text(text.replace(old, new, 1), encoding="utf-8")
    return copy
