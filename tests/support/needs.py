"""What a test needs from outside the checkout. If it is missing the test skips, or fails under CI=true."""

import importlib
import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"


def missing(reason):
    if os.environ.get("CI", "").lower() == "true":
        pytest.fail(reason, pytrace=False)
    pytest.skip(reason, allow_module_level=True)


def program(name, remedy):
    return shutil.which(name) or missing(f"{name} is not installed: {remedy}")


def module(name):
    try:
        return importlib.import_module(name)
    except ImportError as error:
        return missing(f"the Python package {name} cannot be imported: {error}")


def shared(relative):
    """A reference file that may not be redistributed, from the folder `shared` beside the checkout."""
    path = SHARED / relative
    return path if path.exists() else missing(f"the reference data ../shared/{relative} are not here")
