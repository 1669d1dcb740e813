import pytest

from certify.formats.files import read_json
from certify.problem.document import instance_from_document
from certify.problem.errors import InputError
from dcmcf.api.reducing import reduce


@pytest.mark.parametrize(("weights", "answer"), [((4, 5, 6, 4, 5, 6), True), ((1, 1, 1, 1, 1, 3), False)])
def test_both_sides_are_decided_and_the_certificate_passes_check(cli, weights, answer):
    result = cli("reduce", *weights, "-o", "net.json", "--certificate", "cert.json", "--json")
    assert result.returncode == 0
    assert [result.json[key] for key in ("partition_exists", "flow_exists", "agree")] == [
        answer,
        answer,
        True,
    ]
    checked = cli("check", "cert.json", "--instance", "net.json", "--json").json
    assert checked["valid"] and checked["lower" if answer else "upper"] == 1


def test_a_file_gives_the_same_network_and_is_never_overwritten(cli, tmp_path):
    (tmp_path / "w.txt").write_text("1 1 1\n1 1 9\n")
    result = cli("reduce", "w.txt", "-o", "net.json")
    assert result.returncode == 0 and "trivially NO: weight 9 is above W/m = 14/2" in result.stdout
    assert instance_from_document(read_json(tmp_path / "net.json")) == reduce([1, 1, 1, 1, 1, 9]).instance
    assert cli("reduce", "w.txt", "-o", "w.txt").returncode == 2
    assert (tmp_path / "w.txt").read_text() == "1 1 1\n1 1 9\n"


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ("4 5 -6 4 5 6", "weight 3: -6 is not positive"),
        ("4 5 6 4 5 6 --certify", "no such option: '--certify'"),
        ("missing.txt", "missing.txt: cannot be read"),
        ("4 5 6 4 5 6 --certificate nowhere/c.json", "cannot be written"),
    ],
)
def test_bad_input_gets_one_line_and_writes_nothing(cli, tmp_path, arguments, reason):
    result = cli("reduce", *arguments.split(), "-o", "net.json")
    assert result.returncode == 2 and reason in result.stderr and result.stderr.count("\n") == 1
    assert not list(tmp_path.iterdir())


def test_nothing_is_decided_unless_asked():
    result = reduce([4, 5, 6, 4, 5, 6])
    assert (result.partition_exists, result.flow_exists, result.certificate) == (None, None, None)


@pytest.mark.parametrize(
    ("weights", "reason"),
    [
        ([1] * 39, "would need paths of 2,848,963 arcs"),
        ([1] * 26 + [2], "NO certificate for 27 weights would"),
    ],
)
def test_a_certificate_past_the_limit_is_refused_with_its_size(weights, reason):
    with pytest.raises(InputError, match=reason):
        reduce(weights, certify=True)
