"""What Coq's theorems say, and what they rest on."""

import re

from certify.verified.building import FORMAL

STANDARD_AXIOMS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
    "Classical_Prop.classic",
}
"""The standard library's, for the real numbers and for classical logic."""

DEFINITION_LINES = 150
DOCS = FORMAL.parent / "docs/guides/verified.md"


def assumptions(coq, imports, theorems):
    printed = coq(
        f"{imports}\nDefinition everything := ({', '.join(theorems)}).\nPrint Assumptions everything.\n"
    )
    return set(re.findall(r"^\S+", printed, flags=re.MULTILINE)) - {"Axioms:"}


def test_the_theorems_rest_on_the_standard_axioms_alone(coq):
    imports = "Require Import Dcmcf.Examples Dcmcf.checker.Checker."
    theorems = ["check_sound", "two_links_well_formed", "two_links_reaches", "two_links_none_above"]
    found = assumptions(coq, imports, theorems)
    assert set() < found <= STANDARD_AXIOMS


def test_a_proof_that_is_left_open_would_be_seen(coq):
    imports = "Lemma gap : False. Admitted."
    assert assumptions(coq, imports, ["gap", "I"]) == {"gap"}


def test_the_manual_quotes_the_theorem(coq):
    (statement,) = re.findall(r"```coq\n(Theorem check_sound.*?)```", DOCS.read_text(), flags=re.DOTALL)
    coq(
        "From Coq Require Import Reals.\n"
        "From Dcmcf Require Import Problem checker.Results checker.Certificate checker.Checker.\n"
        f"Open Scope R_scope.\n{statement}\nProof. exact (Checker.check_sound fuel c v). Qed.\n"
    )


def test_the_definition_is_short_and_stands_alone():
    text = (FORMAL / "Problem.v").read_text()
    assert len(text.splitlines()) <= DEFINITION_LINES
    assert re.findall(r"From (\w+) Require", text) == ["Coq"]
