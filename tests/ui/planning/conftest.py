import pytest

from tests.ui.planning.bench import Bench


@pytest.fixture
def bench(qtbot):
    return Bench(qtbot)
