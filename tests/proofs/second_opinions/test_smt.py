import cvc5
import pytest
from sympy import Eq, Ge, Gt, Ne, Rational, Symbol, symbols

from certify.problem.errors import InputError
from proofs.exports.obligations import Obligation
from proofs.exports.smtlib import script, write_obligations
from proofs.second_opinions import z3_opinion
from proofs.second_opinions.z3_opinion import ask_z3, z3_check
from tests.proofs.second_opinions.faulty import stalls_or_dies

x, y = symbols("x y")
AWKWARD = [Symbol(name) for name in ("γ", "gamma", "and", "lambda", "x₀", "x0", "x'", "a b|", "2", "_", "λ*")]
TRUE = [
    Obligation("quotient", (Ge(x, 0), Ge(y, 0), Gt(1, y)), Ge(x / (1 - y), x)),
    Obligation("power", (Ne(x, 0),), Gt(x**-2, Rational(-1, 3) * y**4)),
    Obligation("equation", (Eq(x, -2 * y),), Eq(x**3, -8 * y**3)),
    Obligation("contradiction", (Gt(x, 1), Gt(0, x)), Gt(0, 0, evaluate=False)),
    Obligation("names", tuple(Eq(v, n) for n, v in enumerate(AWKWARD)), Eq(sum(AWKWARD), 55)),
]
FALSE = [
    Obligation("quotient", (Ge(x, 0), Gt(1, y)), Ge(x / (1 - y), x)),
    Obligation("strictness", (), Gt(x**2, 0)),
    Obligation("division by zero", (Ge(x, 0),), Ge(1 / x, 0)),
    Obligation("names stay apart", tuple(Eq(v, n) for n, v in enumerate(AWKWARD)), Gt(0, x**2)),
]


def ask_cvc5(path):
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("strict-parsing", "true")
    parser = cvc5.InputParser(solver)
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, str(path))
    while not (command := parser.nextCommand()).isNull():
        if command.getCommandName() in ("set-logic", "declare-fun", "declare-const", "assert"):
            assert command.invoke(solver, parser.getSymbolManager()) == ""
    return str(solver.checkSat())


def test_cvc5_reads_the_export_strictly_and_agrees(tmp_path):
    paths = write_obligations(tmp_path / "new" / "folder", TRUE + FALSE)
    assert len(set(paths)) == len(paths)
    assert [ask_cvc5(path) for path in paths] == ["unsat"] * len(TRUE) + ["sat"] * len(FALSE)


def test_a_name_stays_in_its_folder_and_its_comment(tmp_path):
    obligation = Obligation("../up\n(assert false)", (), Gt(x, 0))
    (path,) = write_obligations(tmp_path, [obligation])
    assert path.parent == tmp_path
    assert ask_cvc5(path) == "sat"


def test_a_file_in_place_of_the_folder_is_bad_input(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot be made a folder"):
        write_obligations(tmp_path / "file", TRUE)


def test_a_root_is_not_exported():
    with pytest.raises(ValueError, match="not a rational function"):
        script(Obligation("root", (), Ge(x ** Rational(1, 2), 0)))


def test_z3_tells_true_from_false():
    opinions = ask_z3(TRUE + FALSE + TRUE, 60)
    agreed = ["agrees"] * len(TRUE)
    assert [opinion.verdict for opinion in opinions] == agreed + ["disagrees"] * len(FALSE) + agreed
    assert opinions[len(TRUE) + 1].detail == "x = 0"


def test_one_false_obligation_fails_the_check():
    assert z3_check(TRUE, 60).status == "passed"
    check = z3_check([*TRUE, FALSE[1]], 60)
    assert check.status == "failed"
    assert "disagrees on 1, first strictness (x = 0)" in check.detail


def test_no_time_is_no_agreement():
    assert z3_check(TRUE, 0).status == "undecided"


def test_a_stall_or_a_crash_costs_only_its_own_obligation(monkeypatch):
    monkeypatch.setattr(z3_opinion, "answer", stalls_or_dies)
    names = ["a", "stall", "middle", "crashes", "the_last_one"]
    opinions = ask_z3([Obligation(name, (), Ge(Symbol(name) ** 2, 0)) for name in names], 60, each=0.2)
    assert [opinion.verdict for opinion in opinions] == [
        "agrees",
        "undecided",
        "agrees",
        "undecided",
        "agrees",
    ]
    assert "died" in opinions[3].detail
