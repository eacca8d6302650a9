"""The set-up script. CI runs it for real; here its installs are only recorded."""

import importlib.util
import shutil
from pathlib import Path

import pytest


@pytest.fixture
def script(tmp_path, monkeypatch):
    for name in ("run.py", "pyproject.toml"):
        shutil.copy(Path(__file__).parents[1] / name, tmp_path)
    spec = importlib.util.spec_from_file_location("run", tmp_path / "run.py")
    script = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(script)
    script.PYTHON.parent.mkdir(parents=True)
    script.installs = []
    monkeypatch.setattr(script, "make_environment", script.PYTHON.touch)
    monkeypatch.setattr("subprocess.call", lambda pip, cwd: script.installs.append(pip[-1]))
    return script


def test_it_installs_once_and_again_when_the_dependencies_change(script):
    for extra in ("test", "", "test"):
        script.prepare(extra)
    assert script.installs == [".[test]"]
    (script.ROOT / "pyproject.toml").write_text("changed")
    for extra in ("", "test", ""):
        script.prepare(extra)
    assert script.installs == [".[test]", ".", ".[test]"]


def test_a_failed_install_is_tried_again(script, monkeypatch):
    monkeypatch.setattr("subprocess.call", lambda pip, cwd: 1)
    for _ in range(2):
        with pytest.raises(SystemExit, match="install failed"):
            script.prepare()
