import codecs
import gzip
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tnformal.errors import InputError, LimitError, ParseError, TnformalWarning
from tnformal.formats.text import (
    decode,
    encode_like,
    guessed_characters,
    read_bytes,
    read_text,
    warn_if_guessed,
)

TEXT = "MARKOV # café\n1\n"


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        *((mark, encoding) for mark in ("", "\ufeff") for encoding in ("utf-8", "utf-16-le", "utf-16-be")),
        ("\ufeff", "utf-32-le"),
        ("\ufeff", "utf-32-be"),
        ("", "latin-1"),
    ],
)
def test_how_a_file_was_saved_changes_nothing(tmp_path, mark, encoding, newline, pack):
    path = tmp_path / "model"
    path.write_bytes(pack((mark + TEXT.replace("\n", newline)).encode(encoding)))
    assert read_text(path) == TEXT


def test_a_stray_legacy_byte_leaves_the_utf8_around_it():
    assert decode(codecs.BOM_UTF8 + "größe ".encode() + b"\xe9 \x80\x81\x1a", "f") == "größe é €\x81"


def test_gzip_members_are_joined(tmp_path):
    (tmp_path / "f").write_bytes(gzip.compress(b"one ") + gzip.compress(b"two"))
    assert read_text(tmp_path / "f") == "one two"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (TEXT.encode("utf-16")[:-1], "f, line 2: broken UTF-16"),
        (b"PK\x03\x04\n\x14\x00 and so on", "f, line 2: binary data"),
        (gzip.compress(b"MARKOV 0 0")[:-5], "f: truncated or damaged gzip"),
        (gzip.compress(b"MARKOV 0 0")[:-8] + bytes(8), "f: truncated or damaged gzip"),
        (gzip.compress(b"")[:10] + b"\xff" * 20, "f: truncated or damaged gzip"),
    ],
    ids=["half a character", "zip", "cut short", "wrong checksum", "wrong blocks"],
)
def test_what_is_no_text(tmp_path, data, message):
    (tmp_path / "f").write_bytes(data)
    with pytest.raises(ParseError, match=message):
        read_text(tmp_path / "f")


@given(st.sampled_from([b"", codecs.BOM_UTF16_BE, codecs.BOM_UTF32_LE]), st.binary())
def test_any_bytes_give_clean_text_or_a_parse_error(mark, data):
    try:
        text = decode(mark + data, "f")
    except ParseError:
        return
    assert not set(text.encode()) & set(b"\r\0")


@pytest.mark.parametrize(("pack", "verb"), [(bytes, "holds"), (gzip.compress, "unpacks to")])
def test_the_limit_is_exact(tmp_path, pack, verb):
    (tmp_path / "f").write_bytes(pack(b"x" * 1000))
    assert len(read_text(tmp_path / "f", max_bytes=1000)) == 1000
    with pytest.raises(LimitError, match=f"f {verb} more than 999 bytes"):
        read_text(tmp_path / "f", max_bytes=999)


def test_a_file_that_unpacks_past_the_limit_takes_no_memory(tmp_path):
    (tmp_path / "f").write_bytes(gzip.compress(b" " * 2**20) * 300)
    tracemalloc.start()
    try:
        with pytest.raises(LimitError, match="268,435,456"):
            read_text(tmp_path / "f")
        assert tracemalloc.get_traced_memory()[1] < 2**24
    finally:
        tracemalloc.stop()


def test_what_cannot_be_opened(tmp_path):
    for path in tmp_path / "missing.uai", tmp_path, "a\0b":
        with pytest.raises(InputError, match="cannot read"):
            read_text(path)
    with pytest.raises(InputError, match="path of a file, not None"):
        read_text(None)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_bytes_come_unpacked_and_otherwise_untouched(tmp_path, pack):
    (tmp_path / "f").write_bytes(pack(b"PK\0\xff\r\n"))
    assert read_bytes(tmp_path / "f") == b"PK\0\xff\r\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_unicode_is_no_guess(encoding):
    assert not guessed_characters(TEXT.encode(encoding))


def test_only_a_name_with_a_guessed_character_warns():
    guessed = guessed_characters("größe ".encode() + b"caf\xe9")
    warn_if_guessed(guessed, ["größe", "tea"], "f")
    with pytest.warns(TnformalWarning, match="f is not UTF-8.*'café'"):
        warn_if_guessed(guessed, ["größe", "café"], "f")


LEGACY = st.lists(st.sampled_from([b"a", b"\r\n", b"\xc3", b"\xa9", b"\xe9", b"\x81"])).map(b"".join)


@given(LEGACY, LEGACY)
def test_an_unedited_text_keeps_its_bytes_and_an_edit_its_meaning(original, other):
    def encoded(data):
        return b"".join(encode_like(decode(data, "f"), original))

    assert encoded(original) == original
    assert decode(encoded(other), "f") == decode(other, "f")
