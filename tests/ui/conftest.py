import pytest

from tests.builders import steady, write_csv
from tests.ui.driving import Driver


@pytest.fixture
def app(qtbot):
    driver = Driver(qtbot)
    yield driver
    driver.close()


@pytest.fixture
def april(tmp_path):
    """A steady 10 kW for 720 hours, which is $988.13 on Business Eco."""
    return write_csv(tmp_path / "april.csv", steady("2024-04-01", "2024-05-01", 10))


@pytest.fixture
def billed(app, april):
    app.open(april)
    app.choose_rate("versant-business-eco")
    return app
