"""The one place where files are written. A run that fails or is stopped leaves the old file whole."""

import gzip
import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import BinaryIO

from tnformal.errors import InputError
from tnformal.formats.text import FilePath, path_name


def write_file(path: FilePath, pieces: str | bytes | Iterable[str | bytes]) -> None:
    """Write all of `pieces` or nothing. Text becomes UTF-8, and a name that ends in `.gz` is gzipped."""
    name = path_name(path)
    if not os.path.basename(name) or "\0" in name:
        raise InputError(f"cannot write {name!r}: not the name of a file")
    try:
        with (
            _replacing(name) as file,
            _packing(file) if name.lower().endswith(".gz") else nullcontext(file) as out,
        ):
            for piece in [pieces] if isinstance(pieces, str | bytes) else pieces:
                out.write(piece.encode() if isinstance(piece, str) else piece)
    except (OSError, UnicodeEncodeError) as error:
        raise InputError(f"cannot write {name}: {getattr(error, 'strerror', None) or error}") from None


def _packing(file: BinaryIO) -> gzip.GzipFile:
    # With no name and no time in the header, equal contents give equal files.
    return gzip.GzipFile("", "wb", compresslevel=6, fileobj=file, mtime=0)


@contextmanager
def _replacing(name: str) -> Iterator[BinaryIO]:
    exists = os.path.exists(name)
    if exists and not os.path.isfile(name):  # a pipe or a device has to stay what it is
        with open(name, "wb") as file:
            yield file
        return
    target = Path(os.path.realpath(name))  # so that a link stays a link
    if exists:
        open(target, "ab").close()  # a rename would go past write protection
    draft = target.with_name(f".tnformal-{os.urandom(8).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            if exists:
                shutil.copymode(target, draft)
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
