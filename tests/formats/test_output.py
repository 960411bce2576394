import gzip
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tnformal.errors import InputError
from tnformal.formats.output import write_file


def test_text_and_bytes_are_packed_by_suffix(tmp_path):
    write_file(tmp_path / "a.txt", "é\n")
    write_file(tmp_path / "a.GZ", ["é", b"\n"])
    assert (
        (tmp_path / "a.txt").read_bytes()
        == gzip.decompress((tmp_path / "a.GZ").read_bytes())
        == b"\xc3\xa9\n"
    )


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path):
    def pieces():
        yield "new" * 10**5
        raise KeyboardInterrupt

    (tmp_path / "a").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write_file(tmp_path / "a", pieces())
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a", "old")]


@pytest.mark.skipif(os.name != "posix", reason="needs links, modes and named pipes")
def test_links_modes_and_pipes_stay_what_they_are(tmp_path):
    (tmp_path / "a").touch(mode=0o600)
    (tmp_path / "link").symlink_to("a")
    write_file(tmp_path / "link", "new")
    assert ((tmp_path / "a").read_text(), (tmp_path / "a").stat().st_mode & 0o777) == ("new", 0o600)

    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)) as reader:
        write_file(tmp_path / "pipe", "through")
        assert reader.read() == "through"


@pytest.mark.parametrize("name", ["", ".", "missing/a", "missing/", "a\0"])
def test_a_path_that_cannot_be_written_is_an_input_error(tmp_path, name):
    with pytest.raises(InputError, match="cannot write"):
        write_file(f"{tmp_path}/{name}", "new")
    assert not list(tmp_path.iterdir())


STOPPED = """
import os, signal, sys
from tnformal.formats.output import write_file

def pieces():
    yield "new" * 10**5
    os.kill(os.getpid(), int(sys.argv[2]))
    yield "more"

signal.signal(int(sys.argv[2]), signal.SIG_DFL)
write_file(sys.argv[1], pieces())
"""
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and /dev/fd")


@posix
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_ends_the_process_and_leaves_only_the_old_file(tmp_path, name):
    (tmp_path / "a").write_text("old")
    number = int(getattr(signal, name))
    assert subprocess.run([sys.executable, "-c", STOPPED, tmp_path / "a", str(number)]).returncode == -number
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a", "old")]


@pytest.mark.parametrize("handler", [signal.SIG_DFL, signal.SIG_IGN, print])
def test_the_programs_signal_handlers_stay(tmp_path, handler):
    def pieces():
        yield str(signal.getsignal(signal.SIGTERM) == handler)

    before = signal.signal(signal.SIGTERM, handler)
    try:
        write_file(tmp_path / "a", pieces())
        with pytest.raises(InputError):
            write_file(tmp_path / "missing" / "a", "new")
        assert signal.getsignal(signal.SIGTERM) == handler
    finally:
        signal.signal(signal.SIGTERM, before)
    assert (tmp_path / "a").read_text() == str(handler != signal.SIG_DFL)


def test_any_thread_may_write(tmp_path):
    with ThreadPoolExecutor(1) as pool:
        pool.submit(write_file, tmp_path / "a", "new").result()
    assert (tmp_path / "a").read_text() == "new"


@posix
@pytest.mark.parametrize("mode", ["ab", "wb"])
def test_an_open_file_is_continued_and_stays_open(tmp_path, mode):
    with open(tmp_path / "log", mode, buffering=0) as log:
        log.write(b"1")
        (tmp_path / "link").symlink_to(f"/dev/fd/{log.fileno()}")
        write_file(f"/dev/fd/{log.fileno()}", "2")
        write_file(tmp_path / "link", "3")
        log.write(b"4")
    assert (tmp_path / "log").read_text() == "1234"


@posix
@pytest.mark.parametrize("stream", ["stdout", "stderr"])
def test_a_command_appends_its_output_and_nothing_else_to_a_log(tmp_path, stream):
    (tmp_path / "m.uai").write_text("MARKOV 1 2 1 1 0 2 4 6")
    (tmp_path / "log").write_text("old\n")
    arguments = ["infer", tmp_path / "m.uai", "--task", "pr", "-o", f"/dev/{stream}"]
    with open(tmp_path / "log", "a") as log:
        subprocess.run([sys.executable, "-m", "tnformal", *arguments], check=True, **{stream: log})
    old, task, value = (tmp_path / "log").read_text().split()
    assert (old, task, float(value)) == ("old", "PR", pytest.approx(1))
