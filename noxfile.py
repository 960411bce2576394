"""The project's checks. `nox -l` lists them, and each installs the versions in constraints.txt."""

import os
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import nox

nox.options.default_venv_backend = "venv"
nox.options.reuse_venv = "yes"

PROJECT = nox.project.load_toml("pyproject.toml")
CONSTRAINTS = Path("constraints.txt").resolve()
BOOK = Path("docs/_build/html")


def install(session: nox.Session, *groups: str, checkout: bool = True) -> None:
    """Install dependency groups of pyproject.toml, and the checkout in editable mode."""
    session.install("-c", str(CONSTRAINTS), *nox.project.dependency_groups(PROJECT, "build", *groups))
    if checkout:
        # An isolated build would fetch a backend that the constraints do not pin.
        session.install("-c", str(CONSTRAINTS), "--no-build-isolation", "-e", ".")


@nox.session
def tests(session: nox.Session) -> None:
    """Test the paper and the package. After `--`: --paper ID, --thorough, or any option of pytest."""
    install(session, "test")
    one_item = any(argument.startswith("--paper") for argument in session.posargs)
    session.run("pytest", "-n", "0" if one_item else "2", *session.posargs)


@nox.session
def proofs(session: nox.Session) -> None:
    """Check each result on all small shapes, symbolically or by enumeration. After `--`: [ID ...]."""
    install(session)
    session.run("python", "-m", "proofs.symbolic", *session.posargs, env={"OPENBLAS_NUM_THREADS": "1"})


@nox.session(default=False)
def coq(session: nox.Session) -> None:
    """Build the Coq proofs from nothing, check what they assume, and have Coq judge the library's results."""
    install(session, "test")
    with TemporaryDirectory() as build:
        session.run("python", "-m", "tests.coq", build)
        # One process, so that the cases are drawn once for the library and for all planted mistakes.
        tests = "tests/coq/test_judges.py", "tests/coq/test_traces.py"
        session.run("pytest", "-qx", "--noconftest", *tests, env={"COQ_BUILD": build})
    session.run("pytest", "-q", "-n", "2", "--noconftest", "tests/coq/test_faults.py")


@nox.session(default=False)
def frameworks(session: nox.Session) -> None:
    """Test the layer under PyTorch and JAX, on the CPU, and run the guide's training in both."""
    install(session, "frameworks")
    # The conftest above this folder needs Hypothesis, which these tests do not.
    session.run("pytest", "-q", "--confcutdir=tests/frameworks", "tests/frameworks", *session.posargs)


@nox.session
def docs(session: nox.Session) -> None:
    """Build the book into docs/_build/html, running every cell. After `--`: --draft PAGE [PAGE ...]."""
    install(session, "docs")
    pages = session.posargs[1:] if session.posargs[:1] == ["--draft"] else []
    folder, draft = (BOOK.with_name("draft"), ["-D", f"draft={','.join(pages)}"]) if pages else (BOOK, [])
    # Nothing of an earlier build is kept, so none can hide a failure.
    shutil.rmtree(folder, ignore_errors=True)
    with TemporaryDirectory() as cache:
        # One process: with `--jobs`, a forked reader that starts kernels can hang.
        options = ["--fail-on-warning", "--quiet", "--doctree-dir", cache, *draft]
        session.run("sphinx-build", *options, "docs", folder, env={"OPENBLAS_NUM_THREADS": "1"})
    if not pages:
        session.run("pytest", "-q", "tests/book")
    session.log(f"The pages are in {folder}")


@nox.session(default=False, requires=["docs"])
def browser(session: nox.Session) -> None:
    """Build the book, and look for faults on every page in Chromium. After `--`: --screenshots FOLDER."""
    install(session, "browser", checkout=False)
    session.run("pytest", "-q", "--noconftest", "tests/browser/test_faults.py")
    session.run("python", "-m", "tests.browser", BOOK, *session.posargs)


@nox.session(default=False)
def corpus(session: nox.Session) -> None:
    """Compare real files with reference answers. After `--`: DATA_FOLDER, then any option of pytest."""
    if not session.posargs or not Path(session.posargs[0], "answers.json").is_file():
        session.error("name a folder that holds answers.json: nox -s corpus -- DATA_FOLDER")
    folder, *options = session.posargs
    install(session, "test")
    # The comparison needs none of the solvers that tnreason requires.
    session.install("--no-deps", "tnreason==2.0.0")
    # One process at a time, as each may take half of the memory and all cores.
    session.run("pytest", "tests/corpus", f"--data={folder}", "-rfEs", "--durations=5", *options)


@nox.session(default=False)
def bench(session: nox.Session) -> None:
    """Measure speed and memory beside peers. After `--`: [DATA_FOLDER] [--only PART ...] [--write]."""
    install(session, "bench")
    session.install("--no-deps", "tnreason==2.0.0")  # for the listing of the paper
    session.run("python", "-m", "tests.benchmarks", *session.posargs)


@nox.session(default=False)
def mutants(session: nox.Session) -> None:
    """Count the small faults in the code that the tests catch. After `--`: [MODULE ...], --help."""
    install(session, "test", "mutants")
    # A fork cannot take BLAS threads along, and a verdict must not depend on the hash seed.
    fixed = {"OPENBLAS_NUM_THREADS": "1", "PYTHONHASHSEED": "0"}
    session.run("python", "-m", "tests.mutants", *session.posargs, env=fixed)


@nox.session
def lint(session: nox.Session) -> None:
    """Check style, types and the layers of imports."""
    install(session, "lint")
    session.run("ruff", "check")
    session.run("ruff", "format", "--check")
    session.run("mypy")
    session.run("lint-imports")


@nox.session
def package(session: nox.Session) -> None:
    """Build the wheel, install it in a clean environment, and run the examples and errata from it."""
    install(session, checkout=False)
    with TemporaryDirectory() as folder:
        session.run("python", "-m", "build", "--no-isolation", "--outdir", folder, silent=True)
        (wheel,) = Path(folder).glob("*.whl")
        scripts = clean_environment(session, folder)
        session.run(scripts / "pip", "install", "-c", CONSTRAINTS, wheel, external=True, silent=True)
        with session.chdir(folder):
            for command in "reproduce", "errata":
                session.run(scripts / "tnformal", command, external=True, env={"PYTHONPATH": None})
            show = [scripts / "tnformal", "show", "theorem-3"]
            shown = session.run(*show, external=True, silent=True, env={"PYTHONPATH": None})
            if "Theorem theorem_3" not in shown:
                session.error("the wheel lacks the Coq sources")


@nox.session(default=False)
def pin(session: nox.Session) -> None:
    """Rewrite constraints.txt with the newest versions. Run it on the oldest supported Python."""
    groups = nox.project.dependency_groups(PROJECT, *PROJECT["dependency-groups"])
    with TemporaryDirectory() as folder:
        pip = clean_environment(session, folder) / "pip"
        session.run(
            pip, "install", "nox", *PROJECT["project"]["dependencies"], *groups, external=True, silent=True
        )
        versions = session.run(pip, "freeze", external=True, silent=True, stderr=None)
    versions = versions.replace("+cpu", "")  # a build that not every index has
    CONSTRAINTS.write_text(f"# The versions that nox installs. `nox -s pin` renews them.\n{versions}")


def clean_environment(session: nox.Session, folder: str) -> Path:
    """Create a virtual environment in `folder`, and return the directory of its scripts."""
    session.run("python", "-m", "venv", Path(folder, "venv"))
    return Path(folder, "venv", "Scripts" if os.name == "nt" else "bin")
