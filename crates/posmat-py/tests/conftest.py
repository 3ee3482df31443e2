"""What several modules of tests use."""

import json
import os
import subprocess
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def command():
    """The command that POSMAT names, or else that of this checkout."""
    if "POSMAT" in os.environ:
        return os.environ["POSMAT"]
    # With the tests, the features are those of `cargo test`, so nothing is built twice.
    build = [
        "cargo",
        "build",
        "--quiet",
        "--workspace",
        "--bins",
        "--tests",
        "--message-format=json",
    ]
    lines = subprocess.check_output(build, cwd=Path(__file__).parent, text=True).splitlines()
    built = (item for item in map(json.loads, lines) if item.get("executable"))
    return next(
        item["executable"]
        for item in built
        if item["target"]["name"] == "posmat" and not item["profile"]["test"]
    )
