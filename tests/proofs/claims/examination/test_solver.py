import time

import z3

from proofs.claims.examination import solver
from proofs.claims.examination.solver import Solver
from tests.proofs.claims.corpus import TRUE, claim_of


def test_a_hard_question_is_given_up():
    claim = claim_of(TRUE["five hops"])
    assert Solver(claim.variables).ask(solver.false(claim, claim.goals[0]), 0.01) == "unknown"


def test_waiting_does_not_count_against_a_question(monkeypatch):
    interruptions = []
    monkeypatch.setattr(z3.Solver, "check", lambda _: time.sleep(0.4) or z3.unsat)
    monkeypatch.setattr(z3.Solver, "interrupt", interruptions.append)
    assert (Solver([]).ask([], 0.2), interruptions) == ("unsat", [])
