from dataclasses import replace

import pytest

from dcmcf.report.mathml import prose, typeset
from dcmcf.report.verification import render_verification
from proofs.kernel.display import line
from proofs.kernel.results import CrossCheck, ErratumResult, Line, Part, StatementResult, Verification
from proofs.kernel.terms import real
from tests.dcmcf.report.reading import Page

x, y, epsilon = map(real, ("x", "y", "epsilon"))
PART = Part("below", (line(y < 1),), line(x / (1 - y) >= x), "y = 1/2", (line(x >= 0, "so", 1),))
LEMMA = StatementResult("lemma-2.1", "A lemma", "proved", (), (), "", (), (PART,), 1, "", 0.0)
THEOREM = replace(
    LEMMA,
    id="theorem-2.1",
    status="conditional",
    assumed=("P <b>is</b> hard",),
    uses=("lemma-2.1", "lemma-9.9"),
    corrected_by=("erratum-sign",),
    encoding="Coq has the graph.",
)


def test_the_page_has_dependencies_assumptions_errata_and_cross_checks():
    erratum = ErratumResult(
        "erratum-sign", "A sign", "Section 3", "confirmed", line(x < 0), {"x": "3/5"}, LEMMA, ""
    )
    check = CrossCheck("z3", "passed", "7 agree", 0.0)
    page = Page(
        render_verification(
            Verification((LEMMA, THEOREM), (), (erratum,), (check,), (replace(LEMMA, id="own"),))
        )
    )
    page.assert_self_contained()
    for shown in (
        "2 proved",
        "1 conditional",
        "P <b>is</b> hard Theorem 2.1",
        "Uses Lemma 2.1, Lemma 9.9",
        "Holds as corrected erratum-sign",
        "Encoding Coq has the graph.",
        "Not from the paper (1)",
        "Used by Theorem 2.1",
        "False at x = 3/5",
        "z3 passed 7 agree",
    ):
        assert shown in page.text
    assert page.all("mfrac")


def test_a_refuted_statement_is_not_dressed_as_a_success():
    wrong = replace(LEMMA, status="refuted", reason="false at x = -1")
    text = Page(render_verification(Verification((wrong,), (), (), ()))).text
    assert "statements refuted" in text and "false at x = -1" in text and "proved" not in text


def test_a_formula_keeps_every_symbol_in_order():
    page = Page(typeset(line(x / (1 - epsilon) < y**2 + 1, "by “the γ_0 <rule>”:", 2)))
    assert page.text == "by “the γ_0 <rule>”: x1−ε<y2+1"
    assert len(page.all("mfrac")) == len(page.all("msup")) == 1 and len(page.all("math")) == 2


@pytest.mark.parametrize("latex", [r"\frac{", r"\unknown x", r"\text{``<i>''}"])
def test_what_cannot_be_typeset_is_shown_as_text(latex):
    page = Page(typeset(Line("a <i> b", latex)))
    assert page.text == "a <i> b" and not page.all("math")


def test_a_long_formula_breaks_only_at_its_loosest_connective():
    long = "x" * 100
    assert typeset(Line(long, r"a \land (b \land c)^{2} \land d")).count("<br>") == 2
    first, _ = typeset(Line(long, r"a \land b \Rightarrow c \land d")).split("<br>")
    assert Page(first).text == "a∧b⇒"


def test_prose_lowers_and_raises_indices():
    assert prose("v_j^N < k_2") == "v<sub>j</sub><sup>N</sup> &lt; k<sub>2</sub>"
