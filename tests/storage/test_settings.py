import json
from pathlib import Path

import pytest

from desktop_app.storage.settings import Preferences, load_preferences, remember, remember_file


@pytest.fixture
def file(user_folder):
    user_folder.mkdir()
    return user_folder / "settings.json"


def test_the_frozen_format_1_settings_open_whole(file):
    file.write_bytes((Path(__file__).parent / "fixtures" / "settings-format-1.json").read_bytes())
    assert load_preferences() == Preferences(
        recent_files=["C:\\Estimates\\Café Lot.chargebill"],
        last_folder="C:\\Estimates",
        last_tariff="unitil-gd-2-ev",
        window_geometry="AdnQyw==",
        preparer="Example Charging Co.",
    )


@pytest.mark.parametrize("content", [b"", b"{", b"\xff\x00\x9c", b"[1]"])
def test_a_damaged_file_is_set_aside(file, content):
    file.write_bytes(content)
    assert load_preferences() == Preferences()
    assert file.with_name("settings-damaged.json").read_bytes() == content


def test_a_damaged_value_does_not_cost_the_others_or_a_later_releases_keys(file):
    file.write_text('{"recent_files": [1], "preparer": "A", "later": 2}', encoding="utf-8")
    remember(last_tariff="b")
    assert load_preferences() == Preferences(preparer="A", last_tariff="b")
    assert json.loads(file.read_text(encoding="utf-8"))["later"] == 2


def test_recent_files_are_the_latest_eight_without_repeats():
    for number in [*range(10), 5]:
        remember_file(Path(str(number)))
    assert load_preferences().recent_files == ["5", "9", "8", "7", "6", "4", "3", "2"]
