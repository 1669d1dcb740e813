import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.problem.errors import InputError
from reductions.partition.weights_file import parse_arguments, parse_weights, read_weights

WEIGHTS = (4, 5, 6, 400, 500, 1600)
TEXTS = [
    "4 5 6 400 500 1600",
    "4E+00,5,6,400,500,1.6e3,\n",
    "4, 5, 6,\n400, 500, 1600\n",
    "4 , 5 ; 6\t400\xa0500 1600",
    "4;5;6;;\n;;;;\n400;500;1600;;\n",
    '"4","5","6"\n"400","500","1600"\n',
    "# été\n4 5 6  # first\n\n400 500 1600\n",
    "Données 2026\n\nWeight\n4\n5.0\n+6\n400\n500\n1600\n",
    "weights\n4 5 6\n400 500 1600\n",
    "[4, 5, 6, 400, 500, 1600]",
    '{"weights": ["4", 5.0, 6, 4e2, 500, 1600]}',
    'name,weight\na,4\nb,5\nc,6\nd,400\ne,500\nf,"1,600.0"\n',
    "Objets\n\n N° ; WEIGHT \n1;4,0\n2;5\n;\n3;6\n4;400\n5;500\n6;1.600,0\n",
]


@pytest.mark.parametrize("text", TEXTS)
@pytest.mark.parametrize(
    ("encoding", "end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")]
)
def test_a_file_as_people_save_it(tmp_path, text, encoding, end):
    (path := tmp_path / "weights.txt").write_bytes(text.replace("\n", end).encode(encoding))
    assert read_weights(path) == WEIGHTS


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("4 5 6\n4 x 6", "line 2: 'x' is not a whole number"),
        ("4 5 6\n4 −5 6", "line 2: -5 is not positive"),
        ("4 5 6\n4 5 0", "line 2: 0 is not positive"),
        ("4 5 6 4 5", "at least 6"),
        ("4 5 6 4 5 6 4", "multiple of 3"),
        ("x 4 5\n4 5 6\n4 5 6", "line 1: 'x' is not"),
        ("4,5;5,5;6,5", "line 1: '4,5' is not a whole number"),
        ("4.000 5 6 4 5 6", "'4.000' is not a whole number"),
        ("1,200, 1,300, 1,400", "'1,200' is not a whole number"),
        ("1,200\n1,300\n1,400", "line 1: .* may be several weights"),
        ("1,200,300\n5\n6\n7", "line 1: .* may be several weights"),
        ("5\n6\n1 200\n7\n8", "line 3: .* may be several weights"),
        ("1;4\n2;5\n3;6", "line 1: .* a label and a weight"),
        ("1e999999999 1 1 1 1 1", "exponent"),
        ("4,5,6\n#DIV/0!,5,6\n4,5,6", "line 2: '#DIV/0!' is not a whole number"),
        ("9" * 31, "more than 30 digits"),
        ("9" * 5000, "more than 1000 characters"),
        ("1 " * 600_000, "limited to 1,000,000 characters"),
        ("[4, 5, 6, 4, 5", "line 1"),
        ("[4, 5, 6, 4, 5, 6.5]", "weight 6: '13/2' is not a whole number"),
        ("[4, 5, 6, 4, 5, true]", "weight 6: expected a number"),
        ('{"sizes": []}', '"weights" is missing'),
        ("name,weight\na,4\nb,\n", "line 3: the cell for weight is empty"),
        ("4 5 \x1b[2J", r"'\\x1b\[2J'"),
    ],
    ids=lambda value: repr(value[:20]),
)
def test_a_bad_file_is_explained_with_its_place(text, reason):
    with pytest.raises(InputError, match=f"^w.txt: .*{reason}"):
        parse_weights(text, "w.txt")


@settings(max_examples=200)
@given(st.sampled_from(TEXTS), st.data())
def test_a_mutated_file_gives_weights_or_one_line(text, data):
    for _ in range(data.draw(st.integers(1, 3))):
        start = data.draw(st.integers(0, len(text)))
        insert = data.draw(st.text('0123456789,;.-e"[]{}#\n\t x', max_size=4) | st.text(max_size=2))
        text = text[:start] + insert + text[start + data.draw(st.integers(0, 4)) :]
    try:
        weights = parse_weights(text, "w.txt")
    except InputError as error:
        assert str(error).startswith("w.txt: ") and str(error).isprintable()
    else:
        assert len(weights) % 3 == 0 and all(type(w) is int and w > 0 for w in weights)


def test_arguments_are_one_weight_each_or_one_list():
    assert parse_arguments(["4,5,6"]) == parse_arguments(["4,", "5,", "6"]) == (4, 5, 6)
    with pytest.raises(InputError, match="weight 1: '1,200' is not a whole number"):
        parse_arguments(["1,200", "1,300", "1,400"])
