import math

import pytest

from proofs.claims.examination import rounds, solver
from proofs.claims.examination.descent import descended
from proofs.claims.examination.solver import Solver
from proofs.claims.trusted import verdicts
from tests.proofs.claims.corpus import claim_of, hops

PATH = f"{hops('1/(c# - y#)', ' + ')} >= 25.001/({hops('c# - y#', ' + ')}) | {hops('0 <= y# < c#', ' | ')}"


def guesses(claim):
    question = solver.false(claim, claim.goals[0])
    return descended(Solver(claim.variables), question, claim.variables, math.inf)


@pytest.mark.parametrize(
    "line",
    [
        PATH,
        "a*b + b*c + c*d + d*e <= 0.866 | a^2 + b^2 + c^2 + d^2 + e^2 = 1",
        "sqrt(x) + max(y, -abs(z))^3 < 1.999 or x < 0.5 | 0 <= x <= 1 | y^2 + z^2 <= 1",
    ],
)
def test_a_claim_that_barely_fails_is_refuted(line):
    claim = claim_of(line)
    assert any(verdicts.refuted(claim, point) for point in guesses(claim))


@pytest.mark.parametrize("line", ["x^2 + 1 >= x", "x < 10^5000", "1/(x - x) > 0", "x^2 != 2", "1 > 2"])
def test_nothing_is_guessed_where_floats_find_nothing(line):
    assert list(guesses(claim_of(line))) == []


def test_it_takes_over_from_z3(monkeypatch):
    ask = Solver.ask
    monkeypatch.setattr(rounds, "_DESCENT_SECONDS", math.inf)
    monkeypatch.setattr(rounds, "simple_points", lambda *_: [])
    claim = claim_of(PATH)
    hard = solver.false(claim, claim.goals[0])
    monkeypatch.setattr(Solver, "ask", lambda self, q, *rest: "unknown" if q == hard else ask(self, q, *rest))
    assert list(rounds.examine(claim))[-1].status == "refuted"
