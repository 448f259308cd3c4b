from typing import Annotated

import pytest

from sparewise.schemas import (
    MEASURE_COLUMNS,
    InputError,
    ListSettings,
    NoticeSettings,
    SparesSettings,
    read_folder_defaults,
    settings_from,
)
from sparewise.schemas.settings.base import Assumption, Formerly


class Later(SparesSettings):
    added: int = 7
    corrected: Annotated[str, Formerly("old"), Assumption(("availability",))] = "new"


def test_an_older_results_settings_read_back_with_those_added_since():
    stored = SparesSettings(days=30).model_dump(mode="json")
    settings = Later.of(stored)
    assert (settings.days, settings.added, settings.corrected) == (30, 7, "old")
    assert Later.of(Later().model_dump(mode="json")).corrected == "new"


def test_one_declaration_gives_the_notice_of_an_ignored_setting():
    assert Later().ignored_by("test_prior") == []
    assert Later(corrected="other").ignored_by("availability") == []
    (notice,) = Later(corrected="other").ignored_by("test_prior")
    assert (notice.code, notice.effect) == ("setting_ignored", "too_few")
    assert 'corrected = "other"' in notice.text
    assert [each.effect for each in Later(ships=3).ignored_by("echelons")] == ["none"]


def test_every_measure_has_a_cap():
    caps = {f"max_{measure}": 5 for measure in MEASURE_COLUMNS}
    assert ListSettings(**caps).caps == dict.fromkeys(MEASURE_COLUMNS, 5)


def test_accept_takes_declared_codes_and_changes_no_plan(tmp_path):
    (tmp_path / "sparewise.toml").write_text('[plan]\nstrict = true\naccept = "point_rates"')
    stored = read_folder_defaults(tmp_path).for_the_store()
    assert settings_from(SparesSettings, {}, stored) == SparesSettings()
    assert dict(settings_from(NoticeSettings, {}, stored)) == {
        "strict": True,
        "accept": ("point_rates",),
    }
    (tmp_path / "sparewise.toml").write_text('[plan]\naccept = ["point_rate"]')
    with pytest.raises(InputError, match="Did you mean 'point_rates'"):
        read_folder_defaults(tmp_path)
