"""The memory that this process can still take: the least that the machine, cgroups and `ulimit` leave."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple


class _Files(NamedTuple):
    """Where a version of cgroups keeps its figures. `cache` names lines of `memory.stat`."""

    mount: str
    limits: tuple[str, ...]
    usage: str
    cache: tuple[str, ...]


_V1 = _Files(
    "sys/fs/cgroup/memory",
    ("memory.limit_in_bytes",),
    "memory.usage_in_bytes",
    ("total_active_file", "total_inactive_file"),
)
_V2 = _Files(
    "sys/fs/cgroup", ("memory.max", "memory.high"), "memory.current", ("active_file", "inactive_file")
)
_UNLIMITED = 2**62  # version 1 writes "no limit" as a number above this


def free_memory(root: Path = Path("/")) -> int:
    """Return the bytes that are left, with `root` as the top of the file system."""
    import psutil

    # In a container or a batch job, psutil reports the whole machine.
    return max(0, min([psutil.virtual_memory().available, *_left_in_cgroups(root), *_left_by_ulimit()]))


def _left_in_cgroups(root: Path) -> Iterator[int]:
    for folder, files in _memory_cgroups(root):
        limit = min(_number(folder / name, _UNLIMITED) for name in files.limits)
        if limit < _UNLIMITED:
            # Cached files count as used, but the kernel drops them to make room.
            lines = map(str.split, _text(folder / "memory.stat").splitlines())
            cached = sum(int(line[1]) for line in lines if line and line[0] in files.cache)
            yield limit - max(0, _number(folder / files.usage, 0) - cached)


@cache
def _memory_cgroups(root: Path) -> list[tuple[Path, _Files]]:
    """Finding the groups takes longer than reading them, and a process stays in its own."""
    return [(folder, files) for folder, files in _cgroups(root) if _text(folder / files.limits[0])]


def _cgroups(root: Path) -> Iterator[tuple[Path, _Files]]:
    """Yield the process's groups and all above them, as the limit of each holds for those below it."""
    paths = {_V1: "", _V2: ""}
    for line in _text(root / "proc/self/cgroup").splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers or "memory" in controllers.split(","):
            paths[_V1 if controllers else _V2] = path
    for files, path in paths.items():
        mount, names = root / files.mount, [name for name in path.split("/") if name]
        # A container may have its own group mounted as the top, while the path starts at the host's.
        while names and not mount.joinpath(*names).is_dir():
            del names[0]
        for depth in range(len(names) + 1):
            yield mount.joinpath(*names[:depth]), files


def _left_by_ulimit() -> Iterator[int]:
    if sys.platform == "linux":  # other systems lack these limits, or do not enforce them
        import resource

        import psutil

        for which, used in (resource.RLIMIT_AS, "vms"), (resource.RLIMIT_DATA, "data"):
            if (limit := resource.getrlimit(which)[0]) != resource.RLIM_INFINITY:
                yield limit - getattr(psutil.Process().memory_info(), used)


def _text(path: Path) -> str:
    with suppress(OSError), path.open("rb", buffering=0) as file:
        return file.read().decode(errors="surrogateescape")
    return ""


def _number(path: Path, default: int) -> int:
    text = _text(path).strip()
    return int(text) if text.isdecimal() else default
