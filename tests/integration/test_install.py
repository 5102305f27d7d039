"""The ways to install give a program that stands alone, and need no cmake.

They take a commit of the working tree, and build in the debug profile to reuse what is built already.
"""

import os
import subprocess
import tarfile
from pathlib import Path

import pytest

PROJECT = Path(__file__).parents[2]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", PROJECT / "target")).resolve()


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    folder = tmp_path_factory.mktemp("repository")
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for command in (
        ["init"],
        ["--work-tree", PROJECT, "add", "--all"],
        [*identity, "commit", "--no-gpg-sign", "--message", "The working tree"],
        ["reset", "--hard"],
    ):
        subprocess.run(["git", *command], cwd=folder, check=True)
    return folder


def cargo(*arguments, cwd):
    environment = os.environ | {"CMAKE": "false", "CXX": "false"}
    # A package lacks the workspace's profile, and would build every dependency anew.
    profile = f"--config={PROJECT / 'Cargo.toml'}"
    subprocess.run(
        ["cargo", *map(str, arguments), profile], cwd=cwd, env=environment, check=True
    )


def install_and_run(folder, *source):
    build = ["--debug", "--target-dir", TARGET]
    cargo("install", *source, *build, "--root", folder, cwd=folder)
    empty = folder / "empty"
    empty.mkdir()
    subprocess.run(
        [folder / "bin/regframe", "run", "smoke"], cwd=empty, env={}, check=True
    )
    assert "Findings" in (empty / "out/smoke/report.html").read_text()


def test_from_git(repository, tmp_path):
    install_and_run(tmp_path, "--locked", "--git", repository.as_uri(), "regframe")


def test_from_packages(repository, tmp_path):
    packing = ["--locked", "--no-verify", "--target-dir", tmp_path]
    cargo("package", *packing, cwd=repository)
    crates = {}
    for archive in tmp_path.glob("package/*.crate"):
        with tarfile.open(archive) as contents:
            contents.extractall(tmp_path / "unpacked")
        crates[archive.stem.rsplit("-", 1)[0]] = tmp_path / "unpacked" / archive.stem
    program = crates.pop("regframe")
    assert len(crates) == 8
    # The libraries are not in a registry, so the program is pointed at their packages.
    patches = [
        f"--config=patch.crates-io.{name}.path='{path}'"
        for name, path in crates.items()
    ]
    cargo("fetch", *patches, cwd=program)
    install_and_run(tmp_path, "--locked", "--path", program, *patches)
