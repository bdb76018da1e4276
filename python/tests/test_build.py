"""That a wheel installs and solves is a step of .ci/run."""

import tarfile

import pytest


@pytest.fixture
def backend(root, monkeypatch):
    monkeypatch.syspath_prepend(root / "python" / "backend")
    return __import__("shopgap_build")


@pytest.mark.parametrize(
    ("release", "version"),
    [("", "0.0.0.dev0"), ("2.0.0", "2.0.0"), ("2.0.0-rc.1", "2.0.0rc1"), ("2.0.0-Trial.3", "2.0.0.dev0+trial.3")],
)
def test_versions(backend, release, version):
    assert backend.python_version(release) == version


def test_source_archive_has_the_program_and_the_backend(backend, root):
    if not (root / ".git").exists():
        pytest.skip("the source archive is made from a checkout")
    with tarfile.open(backend.build_sdist(".")) as archive:
        names = {name.split("/", 1)[1] for name in archive.getnames()}
    assert {"PKG-INFO", "pyproject.toml", "go.mod", "cmd/shopgap/main.go", "python/backend/shopgap_build.py"} <= names
