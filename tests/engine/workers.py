"""A model to slice, and a Dask cluster of two processes on which a test can see who ran what."""

import os
from contextlib import contextmanager

import numpy as np
from distributed import Client, LocalCluster, WorkerPlugin


def clique_text(size, states=2):
    """A UAI model with a random table on each pair of variables."""
    pairs = [(i, j) for i in range(size) for j in range(i)]
    tables = np.random.default_rng(0).uniform(0.5, 1.5, (len(pairs), states**2))
    lines = [f"MARKOV {size}", f"{states} " * size, str(len(pairs)), *(f"2 {i} {j}" for i, j in pairs)]
    return "\n".join(lines + [f"{states**2} " + " ".join(map(str, table)) for table in tables])


class Witness(WorkerPlugin):
    """Notes in a folder each task that a worker finishes. The first to start task `fatal` of its own dies."""

    name = "witness"

    def __init__(self, folder, fatal=None):
        self.folder, self.fatal, self.started = folder, fatal, 0

    def transition(self, key, start, finish, **details):
        if (start, finish) == ("executing", "memory"):
            with open(self.folder / f"{os.getpid()}.tasks", "a") as file:
                print(key, file=file)
        elif finish == "executing":
            self.started += 1
            if self.started == self.fatal:
                try:
                    (self.folder / "death").symlink_to(f"{os.getpid()}.tasks")
                except FileExistsError:
                    return
                os._exit(1)


def tasks_by_worker(folder):
    return {file.name: file.read_text().split() for file in folder.glob("*.tasks")}


@contextmanager
def two_workers():
    options = {"host": "127.0.0.1", "dashboard_address": None, "n_workers": 2, "threads_per_worker": 1}
    # Even with no dashboard, the scheduler serves a health page, by default on one fixed port.
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(processes=True, scheduler_kwargs=scheduler, **options) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client
