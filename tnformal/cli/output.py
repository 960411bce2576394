"""The guard on a command's output file."""

import os
from collections.abc import Sequence
from pathlib import Path

from tnformal.errors import InputError
from tnformal.formats.output import descriptor


def require_writable(path: str, inputs: Sequence[str | None]) -> None:
    """Refuse before the work what would fail after it, or overwrite an input."""
    target = Path(path)
    if target.is_dir() or not target.parent.is_dir():
        raise InputError(f"cannot write {path}: {'it is a' if target.is_dir() else 'no such'} directory")
    if descriptor(path) is None and not os.access(target if target.exists() else target.parent, os.W_OK):
        raise InputError(f"cannot write {path}: permission denied")
    if target.is_file() and any(file and os.path.exists(file) and target.samefile(file) for file in inputs):
        raise InputError(f"cannot write {path}: it is an input of this command")
