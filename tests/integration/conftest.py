"""The program under test, which the variable REGFRAME names."""

import os
import subprocess

import pytest


@pytest.fixture
def run(tmp_path):
    """Runs regframe in an empty folder, and returns its stdout."""

    def call(*arguments):
        command = [os.environ["REGFRAME"], *map(str, arguments)]
        done = subprocess.run(
            command, cwd=tmp_path, text=True, capture_output=True, check=False
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    return call
