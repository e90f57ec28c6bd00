"""The model files that commands take as ``--model``."""

from __future__ import annotations

from collections.abc import Collection
from pathlib import Path

from pvt_xl.core.correlation import Correlation


def load_models(paths: Collection[Path] | None) -> list[Correlation]:
    """The fitting package is slow to import, so a command with no model does without it."""
    if not paths:
        return []
    from pvt_xl.fitting import load_model

    return [load_model(path) for path in paths]
