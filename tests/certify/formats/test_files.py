import csv
import json
import os
import stat
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from certify.formats.files import read_json, require_writable, write_atomically, write_json
from certify.formats.text import decoding as text
from certify.formats.text.decimals import exact_text
from certify.formats.text.strict_json import parse_json
from certify.formats.text.tables import table_bytes
from certify.problem import limits
from certify.problem.errors import InputError

TRICKY = st.text('"\\[]{},aé', max_size=6)
DOCUMENTS = st.recursive(
    st.integers() | TRICKY, lambda v: st.lists(v, max_size=3) | st.dictionaries(TRICKY, v, max_size=3)
)


def depth(value):
    if not isinstance(value, list | dict):
        return 0
    return 1 + max(map(depth, value.values() if isinstance(value, dict) else value), default=0)


@given(DOCUMENTS)
def test_nesting_is_measured_exactly_whatever_strings_hold(document):
    for _ in range(limits.MAX_NESTING - depth(document)):
        document = [document]
    assert parse_json(json.dumps(document), "f") == document
    with pytest.raises(InputError, match="nested"):
        parse_json(json.dumps([document]), "f")


def test_decimals_are_exact():
    assert parse_json("[0.1, 1e-3, 7]", "f") == [Fraction(1, 10), Fraction(1, 1000), 7]


@pytest.mark.parametrize(
    ("limit", "item"),
    [("MAX_JSON_OBJECTS", '"a"'), ("MAX_JSON_OBJECTS", "{}"), ("MAX_ITEMS", "0.5")],
)
def test_counts_are_limited(monkeypatch, limit, item):
    monkeypatch.setattr(limits, limit, 10)
    assert len(parse_json(f"[{','.join([item] * 9)}]", "f")) == 9
    with pytest.raises(InputError, match="f: more than 10 "):
        parse_json(f"[{','.join([item] * 11)}]", "f")


def test_sizes_are_limited(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "MAX_JSON_BYTES", 100)
    monkeypatch.setattr(text, "MAX_TEXT_BYTES", 10)
    file = tmp_path / "f"
    file.write_text("[1]".ljust(100))
    assert read_json(file) == [1]
    for content in ("[1]".ljust(101), "a" * 11):
        file.write_text(content)
        with pytest.raises(InputError, match="larger than the limit"):
            text.read_text(file)


def test_a_write_follows_links_and_keeps_the_mode(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.write_bytes(b"old")
    target.chmod(0o600)
    link.symlink_to(target)
    write_atomically(link, b"new")
    assert link.is_symlink()
    assert (target.read_bytes(), stat.S_IMODE(target.stat().st_mode)) == (b"new", 0o600)


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write_atomically(pipe, b"new")
    assert os.read(reader, 10) == b"new"
    os.close(reader)
    assert pipe.is_fifo()


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (file := tmp_path / "f").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space"):
        write_atomically(file, b"new")
    assert [(path, path.read_bytes()) for path in tmp_path.iterdir()] == [(file, b"old")]


def test_outputs_are_checked_early(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in").touch()
    (tmp_path / "alias").symlink_to("in")
    (tmp_path / "loop").symlink_to("loop")
    require_writable("out", None, os.devnull, inputs=("in", None, "sndlib:polska"))
    for outputs, message in [
        (["alias"], "also an input"),
        (["out", "./out"], "another output"),
        (["absent/out"], "folder does not exist"),
        (["."], "it is a folder"),
        (["loop"], "cannot be written"),
        (["x" * 300], "cannot be written"),
    ]:
        with pytest.raises(InputError, match=message):
            require_writable(*outputs, inputs=("in",))
    assert sorted(os.listdir()) == ["alias", "in", "loop"]


def test_no_cell_is_a_formula_or_a_control_code():
    cells = ["=1+1", " @x", "-a", "+a", "\t=1", "a;=1", "\x1b[31m", "Zürich, West"]
    _, row = csv.reader(table_bytes(["h"], [cells]).decode("utf-8-sig").splitlines())
    assert row == ["'=1+1", "' @x", "'-a", "'+a", "\\t=1", "a;'=1", "\\x1b[31m", "Zürich, West"]


@given(st.fractions() | st.decimals(allow_nan=False, allow_infinity=False).map(Fraction))
def test_exact_text_loses_nothing(value):
    assert Fraction(exact_text(value)) == value


def test_what_was_read_as_json_can_be_written_again(tmp_path):
    write_json(tmp_path / "f", parse_json('{"unit": 0.001}', "f"))
    assert read_json(tmp_path / "f") == {"unit": "1/1000"}
    with pytest.raises(InputError, match="has no form in JSON"):
        write_json(tmp_path / "f", {"unit": {1}})
