import gzip
import json
from pathlib import Path

import pytest

import dcmcf
from certify.formats.text.packing import packed, unpacked
from certify.problem import work
from certify.problem.limits import MAX_PACKING_RATIO, SMALL_FILE_BYTES
from dcmcf import InputError

FIXTURES = Path(__file__).parents[3] / "fixtures" / "version-1"
MOST = MAX_PACKING_RATIO * SMALL_FILE_BYTES


def test_a_small_file_unpacks_only_so_far():
    assert len(unpacked(gzip.compress(bytes(MOST), 1), "f")) == MOST
    with pytest.raises(InputError, match="f: it unpacks to more than"):
        unpacked(gzip.compress(bytes(MOST + 1), 1), "f")


@pytest.mark.parametrize("length", [0, 10, 5 * SMALL_FILE_BYTES, 2 * MOST])
def test_what_is_written_can_be_read_and_earns_its_work(length):
    data = packed(bytes(length))
    assert unpacked(data, "f") == gzip.decompress(data) == bytes(length)
    assert (len(data) > SMALL_FILE_BYTES) == (length > 10)


@pytest.mark.parametrize("damage", [lambda data: data[:-5], lambda data: data[:20] + b"xx" + data[22:]])
def test_damage_is_named(damage):
    with pytest.raises(InputError, match="f: the gzip file is damaged"):
        unpacked(damage(gzip.compress(bytes(range(256)) * 9)), "f")


def test_the_stored_compressed_certificate_opens():
    assert dcmcf.check(FIXTURES / "rents.json.gz") == dcmcf.check(FIXTURES / "rents.json")


def test_compression_earns_a_small_file_no_more_work(tmp_path, monkeypatch):
    monkeypatch.setattr(work, "PROOF_WORK_PER_BYTE", 1)
    document = json.loads((FIXTURES / "rents.json").read_text())
    steps = [{"rule": "limits", "high": [[0, 10**9]]}] * 60_000
    document["upper"]["proof"] = {"kind": "refutation", "unit": "1/1000", "scale": 10**6, "steps": steps}
    document["upper"]["proof"]["note"] = "x" * 3 * SMALL_FILE_BYTES
    (tmp_path / "plain").write_text(json.dumps(document))
    (tmp_path / "packed").write_bytes(gzip.compress(json.dumps(document).encode()))
    assert "cases open" in dcmcf.check(tmp_path / "plain", cores=1).reason
    with pytest.raises(InputError, match=r"unpack it.* more than the 7\d\d,\d\d\d operations"):
        dcmcf.check(tmp_path / "packed", cores=1)
    instance = dcmcf.load_certificate(tmp_path / "plain").instance
    with pytest.raises(InputError, match="unpack it"):
        dcmcf.solve(instance, start=tmp_path / "packed", cores=1)
