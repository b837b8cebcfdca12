import pytest

from desktop_app.__main__ import main


@pytest.fixture
def run(capsys):
    """Run a command, and give back its status, output and errors."""
    return lambda *arguments: (main([str(each) for each in arguments]), *capsys.readouterr())
