"""The one place where files are written. A run that fails or is stopped leaves the old file whole."""

import gzip
import os
import re
import shutil
import signal
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import BinaryIO, NoReturn

from tnformal.errors import InputError
from tnformal.formats.text import FilePath, path_name

_MAX_LINKS = 40  # Linux follows no more
_STOP_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


def write_file(path: FilePath, pieces: str | bytes | Iterable[str | bytes]) -> None:
    """Write all of `pieces` or nothing. Text becomes UTF-8, and a name that ends in `.gz` is gzipped."""
    name = path_name(path)
    if not os.path.basename(name) or "\0" in name:
        raise InputError(f"cannot write {name!r}: not the name of a file")
    try:
        with (
            _opened(name) as file,
            _packing(file) if name.lower().endswith(".gz") else nullcontext(file) as out,
        ):
            for piece in [pieces] if isinstance(pieces, str | bytes) else pieces:
                out.write(piece.encode() if isinstance(piece, str) else piece)
    except (OSError, UnicodeEncodeError) as error:
        raise InputError(f"cannot write {name}: {getattr(error, 'strerror', None) or error}") from None


def descriptor(name: str) -> int | None:
    """Return the number of the open file that `name` stands for, as `/dev/stdout` and `/dev/fd/3` do."""
    folders = {os.path.realpath(folder) for folder in ("/dev/fd", "/proc/self/fd", "/proc/thread-self/fd")}
    for _ in range(_MAX_LINKS):
        folder, base = os.path.split(name)
        if re.fullmatch("[0-9]{1,9}", base) and os.path.realpath(folder) in folders:
            return int(base)
        if not os.path.islink(name):
            break
        name = os.path.join(folder, os.readlink(name))
    return None


def _opened(name: str) -> AbstractContextManager[BinaryIO]:
    if (number := descriptor(name)) is not None:
        # Opening it anew would lose its place in the file, and the `>>` of the shell.
        if printed := {1: sys.stdout, 2: sys.stderr}.get(number):
            printed.flush()
        return open(number, "wb", closefd=False)
    if os.path.exists(name) and not os.path.isfile(name):  # a pipe or a device has to stay what it is
        return open(name, "wb")
    return _replacing(name)


def _packing(file: BinaryIO) -> gzip.GzipFile:
    # With no name and no time in the header, equal contents give equal files.
    return gzip.GzipFile("", "wb", compresslevel=6, fileobj=file, mtime=0)


@contextmanager
def _replacing(name: str) -> Iterator[BinaryIO]:
    exists = os.path.exists(name)
    target = Path(os.path.realpath(name))  # so that a link stays a link
    if exists:
        open(target, "ab").close()  # a rename would go past write protection
    with _draft_beside(target) as draft:
        with open(draft, "xb") as file:
            if exists:
                shutil.copymode(target, draft)
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)


@contextmanager
def _draft_beside(target: Path) -> Iterator[Path]:
    """Yield a fresh name, whose file is removed when the block ends or a signal ends the process."""
    draft = target.with_name(f".tnformal-{os.urandom(8).hex()}.tmp")

    def stop(number: int, _: object) -> NoReturn:
        draft.unlink(missing_ok=True)
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)
        sys.exit(128 + number)  # the first process of a container outlives the signal

    # A signal that the program handles or ignores is its own affair, and only the main thread may take one.
    in_main = threading.current_thread() is threading.main_thread()
    fatal = [number for number in _STOP_SIGNALS if in_main and signal.getsignal(number) is signal.SIG_DFL]
    try:
        for number in fatal:
            signal.signal(number, stop)
        yield draft
    finally:
        try:
            draft.unlink(missing_ok=True)
        finally:
            for number in fatal:
                signal.signal(number, signal.SIG_DFL)
