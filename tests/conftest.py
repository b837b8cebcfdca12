import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.builders import steady, write_csv

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=25,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder of outside samples beside the checkout."""
    if not (SHARED / "worked").is_dir():
        if os.environ.get("CHARGEBILL_REQUIRE_SHARED"):
            pytest.fail(f"{SHARED} is missing")
        pytest.skip("../shared is absent")
    return SHARED


@pytest.fixture(autouse=True)
def user_folder(tmp_path, monkeypatch):
    """No test touches the real user's rates or settings."""
    folder = tmp_path / "user data"
    monkeypatch.setenv("CHARGEBILL_HOME", str(folder))
    return folder


@pytest.fixture
def april(tmp_path):
    """A steady 10 kW for 720 hours, which is $988.13 on Business Eco."""
    return write_csv(tmp_path / "april.csv", steady("2024-04-01", "2024-05-01", 10))
