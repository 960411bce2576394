"""Forked processes that run collected tests, and report through a file."""

import json
import os
import resource
import signal
import tempfile
import time
import traceback

import coverage
import pytest
from _pytest.runner import runtestprotocol

PASSED, FAILED, BROKEN = 0, 1, 2
TIMED_OUT = -signal.SIGPROF
MEMORY = 4 * 2**30


def forked(work, jobs, processes):
    """Run the generator `work(job)` in a fork for each job; yield the job, its status and what it yielded."""
    running = {}

    def finished():
        pid, status = os.wait()
        job, file = running.pop(pid)
        with file:
            file.seek(0)
            return job, os.waitstatus_to_exitcode(status), [json.loads(line) for line in file]

    for job in jobs:
        file = tempfile.TemporaryFile("w+")  # noqa: SIM115
        if pid := os.fork():
            running[pid] = job, file
        else:
            _serve(work(job), file)
        if len(running) == processes:
            yield finished()
    while running:
        yield finished()


def _serve(reports, file):
    try:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        for report in reports:
            print(json.dumps(report), file=file, flush=True)
    except BaseException:
        traceback.print_exc()
        os._exit(BROKEN)
    os._exit(PASSED)


class StopAtFailure:
    """Ends the process at a failure, before pytest spends time on describing it."""

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call):
        if call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
            os._exit(FAILED)


def run(item, seconds=0):
    """Run a test. With `seconds`, end the process after that much of its own CPU time."""
    signal.setitimer(signal.ITIMER_PROF, seconds)
    return runtestprotocol(item, log=False)


def traced(item, folders):
    """Run a test; return its CPU seconds and the lines that it reaches in each file of `folders`."""
    tracer = coverage.Coverage(data_file=None, config_file=False, include=[f"{path}/*" for path in folders])
    tracer.set_option("run:disable_warnings", ["no-data-collected"])
    with tracer.collect():
        start = time.process_time()
        reports = run(item)
        seconds = time.process_time() - start
    if failures := [report.longreprtext for report in reports if report.failed]:
        raise RuntimeError(failures[0])
    data = tracer.get_data()
    return seconds, {path: data.lines(path) for path in data.measured_files()}
