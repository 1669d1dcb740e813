import pytest
from hypothesis import given
from hypothesis import strategies as st

from certify.formats.text.decoding import read_text
from certify.problem.errors import InputError
from proofs.claims.trusted.files import parse_claims
from tests.proofs.claims.corpus import claim_of

TEXT = """# Délais
given 0 <= y < 1
let f = x/(1 - y)

[première]
claim f >= x  # the hypothesis below counts too
given x >= 0

[two claims]
let g = f^2
claim g >= 0
claim g + 1 > 0
"""


def test_sections_share_the_top_and_nothing_else():
    first, second, third = parse_claims(TEXT, "f")
    assert [first.name, second.name, third.name] == [
        "première",
        "two claims: g >= 0",
        "two claims: g + 1 > 0",
    ]
    expected = claim_of("x/(1 - y) >= x | 0 <= y < 1 | x >= 0")
    assert (first.goals, first.hypotheses) == (expected.goals, expected.hypotheses)
    assert second.hypotheses == third.hypotheses == expected.hypotheses[:2]
    assert [need.fault for need in third.needs] == ["the denominator 1 - y is zero"]


def test_a_definition_keeps_its_brackets():
    (claim,) = parse_claims("let s = a + b\nclaim 2*s^2 >= 0", "f")
    assert claim.goals == claim_of("2*(a + b)^2 >= 0").goals


@pytest.mark.parametrize(
    "saved",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-be"),
        TEXT.encode("cp1252"),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        TEXT.replace("\n", " \t\n\n  ").encode(),
        TEXT.replace(" ", "\u00a0").encode(),
        TEXT.replace("è", "e\u0300").encode(),
        TEXT.replace("\ngiven", "\nGIVEN:").replace("\nclaim", "\nClaim :").encode(),
    ],
    ids=range(10),
)
def test_a_file_as_people_save_it_reads_the_same(tmp_path, saved):
    (tmp_path / "f").write_bytes(saved)
    assert parse_claims(read_text(tmp_path / "f"), "f") == parse_claims(TEXT, "f")


def doubling(count):
    return "let a0 = x\n" + "".join(f"let a{n + 1} = a{n} + a{n}\n" for n in range(count))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# nothing", "no line starts with 'claim'"),
        ("x > 0", "line 1: expected claim, given, let or"),
        ("claims x > 0", "line 1: expected claim"),
        ("letε = 1", "line 1: expected claim"),
        ("\n  claim x >", "line 2, column 12: expected a number"),
        ("claim x > 0,5", "line 1, column 11: .* decimal point"),
        ("[a]\nclaim x > 0\n[a]", "line 3: a section needs a name of its own"),
        ("[a]\nclaim x > 0\n[b]\ngiven x > 0", "line 3: the section 'b' has no claim"),
        ("[a]\nclaim x > 0\n[b", "line 3: expected claim"),
        ("let", "line 1, column 4: expected name = expression"),
        ("let f = x > 0", "expected the end of the definition"),
        ("let f = f + 1", "line 1: 'f' is already in use"),
        ("let f = 1\nlet f = 2", "line 2: 'f' is already in use"),
        ("given f > 0\n[a]\nlet f = 2", "line 3: 'f' is already in use"),
        (doubling(40), "line 16, .* 20000 operands"),
        (doubling(13) + "claim a13 > 0\n" * 100, "100000 operands"),
        (doubling(13) + "claim " + "a13 < " * 3000 + "0", "line 15, .* 20000 operands"),
        (doubling(13) + "given a13 > 0\n" + "claim x > 0\n" * 100, "100000 operands"),
        ("let a0 = x\n" + "".join(f"let a{n + 1} = -a{n}\n" for n in range(2000)), "nesting"),
        (doubling(13).replace("= x", "= 1") + "claim 1^a13 > 0", "exponent is too large"),
        ("claim x > 0\n" * 1001, "line 1001: more than 1000 claims"),
        ("given x > 0\n" * 201, "line 201: more than 200 hypotheses"),
        ("#" * 250_001, "longer than"),
    ],
    ids=lambda text: ascii(text)[:30],
)
def test_refusal(text, message):
    with pytest.raises(InputError, match=f"^f: .*{message}"):
        parse_claims(text, "f")


PIECES = st.sampled_from(["", "\n", "[", "]", "^", "/0", "let ", "claim ", "9e999", "#", "f"]) | st.text(
    max_size=3
)


@given(st.lists(st.tuples(st.integers(0, len(TEXT)), st.integers(0, 12), PIECES), min_size=1, max_size=4))
def test_a_mutated_file_is_read_or_refused_in_one_line(edits):
    text = TEXT
    for start, length, piece in edits:
        text = text[:start] + piece + text[start + length :]
    try:
        assert all(claim.goals for claim in parse_claims(text, "f"))
    except InputError as error:
        assert str(error).startswith("f: ")
        assert str(error).isprintable()
