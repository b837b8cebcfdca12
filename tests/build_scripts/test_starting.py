"""dev.py, and the frozen programs' entry script."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from build_scripts import dev, entry


@pytest.fixture
def installs(tmp_path, monkeypatch):
    """What pip would be asked to install, in an environment that already exists."""
    for name in ("python", "pip", "pins.txt"):
        (tmp_path / name).touch()
    for name in ("ENVIRONMENT", "SCRIPTS"):
        monkeypatch.setattr(dev, name, tmp_path)
    monkeypatch.setattr(dev, "PYTHON", tmp_path / "python")
    monkeypatch.setattr(dev, "PINS", tmp_path / "pins.txt")
    targets = []
    monkeypatch.setattr(subprocess, "run", lambda command, **_: targets.append(command[-1]))
    return targets


def test_libraries_are_installed_once_and_again_when_a_pin_changes(installs):
    for extras in (["lint", "test"], ["test"], [], ["package"], ["lint"]):
        dev.prepare_environment(extras)
    assert installs == [".[lint,test]", ".[package]"]
    dev.PINS.write_text("numpy==3", encoding="utf-8")
    dev.prepare_environment([])
    assert installs[2:] == ["."]


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere Qt's wheel has all it needs")
def test_a_missing_qt_library_is_named_with_what_to_install(tmp_path, monkeypatch):
    (tmp_path / "PySide6.py").write_text("raise ImportError('libEGL.so.1: cannot open')", "utf-8")
    monkeypatch.setattr(dev, "PYTHON", Path(sys.executable))
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit, match=r"(?s)libEGL\.so\.1.*sudo apt install .*libegl1"):
        dev.require_qt()


def test_the_frozen_program_can_print_without_streams_and_keeps_its_cache(monkeypatch, user_folder):
    monkeypatch.setattr(os, "environ", dict(os.environ))
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    entry.prepare()
    with sys.stdout, sys.stderr:
        assert sys.stdout.write("−1 × é") == sys.stderr.write("−1 × é") == 6
    assert Path(os.environ["MPLCONFIGDIR"]).is_relative_to(user_folder)
