import gzip
import os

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
