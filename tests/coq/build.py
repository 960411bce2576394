"""Compile a folder of Coq sources from nothing."""

import re
import shlex
import shutil
import subprocess
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from graphlib import TopologicalSorter
from pathlib import Path

CORES = 2
SECONDS = 300  # for one file, as a tactic can search without end
INSTALL = """On Debian:
    sudo apt-get install --no-install-recommends coq libcoq-mathcomp-ssreflect libcoq-mathcomp-algebra
The proofs are written for Coq 8.16 and MathComp 1.15, the versions of Debian 12. Elsewhere, use opam."""


class CoqError(Exception):
    """Coq is missing, or it rejects a file."""


def run(command, folder):
    """Return what a program of Coq prints. Its warnings count as errors."""
    try:
        finished = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", timeout=SECONDS)
    except subprocess.TimeoutExpired as error:
        raise CoqError(f"{shlex.join(command)} took over {SECONDS} s") from error
    if finished.returncode or finished.stderr:
        raise CoqError(f"{shlex.join(command)} failed:\n{finished.stderr}")
    return finished.stdout


def require_coq():
    if not all(map(shutil.which, ["coqc", "coqdep", "coqtop"])):
        raise CoqError(f"Coq is not installed. {INSTALL}")
    question = "Locate Library mathcomp.algebra.all_algebra.\n"
    answer = subprocess.run(["coqtop", "-q"], input=question, capture_output=True, text=True)
    if "all_algebra.vo" not in answer.stdout:
        raise CoqError(f"MathComp is not installed. {INSTALL}")


def options(folder):
    return [word for word in shlex.split((folder / "_CoqProject").read_text()) if word != "-arg"]


def build(sources: Path, folder: Path):
    """Copy the sources to an empty folder, and compile each there after those that it requires."""
    files = sorted(source.name for source in sources.glob("*.v"))
    for file in [*files, "_CoqProject"]:
        shutil.copy(sources / file, folder)
    rules = re.findall(r"^(\w+)\.vo .*: (.*)", run(["coqdep", "-f", "_CoqProject", *files], folder), re.M)
    needs = {f"{stem}.v": re.findall(r"(\w+\.v)o\b", required) for stem, required in rules}
    order = TopologicalSorter({file: needs.get(file, []) for file in files})
    order.prepare()
    running = {}
    with ThreadPoolExecutor(CORES) as pool:
        while order.is_active():
            for file in order.get_ready():
                running[pool.submit(run, ["coqc", "-q", *options(folder), file], folder)] = file
            for job in wait(running, return_when=FIRST_COMPLETED).done:
                job.result()
                order.done(running.pop(job))
