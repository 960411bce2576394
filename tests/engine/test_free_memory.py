"""The default memory limit, on made-up file systems."""

import math
import sys
from types import SimpleNamespace

import psutil
import pytest

from tnformal.engine import limits, memory_limit
from tnformal.engine.free_memory import free_memory

MACHINE = 10_000
NO_LIMIT = 9223372036854771712


@pytest.fixture(autouse=True)
def machine(monkeypatch):
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=MACHINE))


@pytest.mark.parametrize(
    ("groups", "files", "left"),
    [
        (None, {}, MACHINE),
        (None, {"memory.max": 2000}, 2000),
        ("0::/", {"memory.max": "max", "memory.current": 5}, MACHINE),
        ("0::/", {"memory.max": 2 * MACHINE}, MACHINE),
        ("0::/", {"memory.max": 2000, "memory.current": 1800}, 200),
        ("0::/", {"memory.max": 2000, "memory.current": 2100}, 0),
        ("0::/", {"memory.max": 2000, "memory.high": 1500}, 1500),
        (
            "0::/",
            {
                "memory.max": 2000,
                "memory.current": 1800,
                "memory.stat": "file 900\nactive_file 1\ninactive_file 600",
            },
            801,
        ),
        (
            "0::/job:1/step",
            {"job:1/memory.max": 2000, "job:1/step/memory.max": "max", "b/memory.max": 1},
            2000,
        ),
        ("0::/a/b", {"a/memory.max": 3000, "a/memory.current": 2900, "a/b/memory.max": 2000}, 100),
        (
            "5:cpu:/other\n4:hugetlb,memory:/slurm/job\n0::/",
            {
                "memory/memory.limit_in_bytes": NO_LIMIT,
                "memory/other/memory.limit_in_bytes": 1,
                "memory/slurm/job/memory.limit_in_bytes": 2000,
                "memory/slurm/job/memory.usage_in_bytes": 1800,
                "memory/slurm/job/memory.stat": "inactive_file 7\ntotal_inactive_file 300",
            },
            500,
        ),
        ("4:memory:/docker/id", {"memory/memory.limit_in_bytes": 2000}, 2000),
        ("4:memory:/docker/id/inner", {"memory/inner/memory.limit_in_bytes": 700}, 700),
    ],
)
def test_the_tightest_cgroup_counts_less_what_it_holds(groups, files, left, tmp_path):
    texts = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (texts | ({"proc/self/cgroup": groups} if groups else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    assert free_memory(tmp_path) == left


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces these limits")
@pytest.mark.parametrize(("name", "left"), [("RLIMIT_AS", 500), ("RLIMIT_DATA", 1200)])
def test_ulimit_counts_less_what_the_process_holds(name, left, tmp_path, monkeypatch):
    import resource

    set_limits = {getattr(resource, name): 2000}
    monkeypatch.setattr(
        resource, "getrlimit", lambda which: (set_limits.get(which, resource.RLIM_INFINITY), 0)
    )
    monkeypatch.setattr(psutil.Process, "memory_info", lambda _: SimpleNamespace(vms=1500, data=800))
    assert free_memory(tmp_path) == left


@pytest.mark.parametrize("left", [40 * 10**6, 200 * 10**6, 2 * 10**9])
def test_the_default_limit_is_half_of_what_is_left(left, monkeypatch):
    monkeypatch.setattr(limits, "free_memory", lambda: left)
    assert 0.44 * left < memory_limit(math.inf) <= 0.5 * left
