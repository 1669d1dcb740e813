import pytest

from certify.workers import Worker
from proofs.claims import deciding
from tests.proofs.claims import faulty
from tests.proofs.claims.corpus import claim_of


@pytest.fixture
def decide(monkeypatch):
    started = []

    def start(*arguments, **options):
        started.append(Worker(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(deciding, "Worker", start)
    yield lambda *lines, seconds=120: [
        done.finding for done in deciding.decide(map(claim_of, lines), seconds)
    ]
    assert all(worker._process.poll() is not None for worker in started)


def test_each_claim_gets_its_own_answer(decide):
    lines = {
        "x/(1-y) >= x | x >= 0 | 0 <= y < 1": ("proved", "certificate"),
        "x > 1 | x > 0 | x < 0": ("contradictory", "certificate"),
        "x < 2 | x^2 = 2": ("proved", "certificate"),
        "x^2 > 0": ("refuted", "evaluation"),
        "x/x = 1": ("undefined", "evaluation"),
        "1/(1+" * 48 + "x" + ")" * 48 + " > 0 | x > 0": ("proved", "certificate"),
    }
    assert [(result.status, result.method) for result in decide(*lines)] == list(lines.values())


def test_z3_alone_is_said_to_be_alone(decide, monkeypatch):
    monkeypatch.setattr(deciding, "serve_searches", faulty.dies)
    (result,) = decide("x^2 >= 0")
    assert (result.status, result.method) == ("proved", "z3")
    assert "the search failed: the process died" in result.reason


def test_children_that_never_answer_are_killed_at_the_limit(decide, monkeypatch):
    monkeypatch.setattr(deciding, "serve_examinations", faulty.spins)
    monkeypatch.setattr(deciding, "serve_searches", faulty.stalls)
    results = decide("x^2 >= 0", "x > 0", seconds=0.2)
    assert [(r.status, r.method, r.reason) for r in results] == [
        ("unknown", None, "undecided within 0.2 s")
    ] * 2


def test_neither_starting_nor_waiting_counts_against_the_limit(decide, monkeypatch):
    monkeypatch.setattr(deciding, "serve_examinations", faulty.refutes_after_a_wait)
    monkeypatch.setattr(deciding, "serve_searches", faulty.stalls)
    assert decide("0 > 1", seconds=0.2)[0].status == "refuted"


def test_a_child_that_is_stuck_is_given_up(decide, monkeypatch):
    monkeypatch.setattr(deciding, "_STUCK_SECONDS", 0.1)
    monkeypatch.setattr(deciding, "serve_examinations", faulty.stalls)
    monkeypatch.setattr(deciding, "serve_searches", faulty.stalls)
    assert decide("0 > 1")[0].status == "unknown"


def test_a_certificate_is_no_proof_until_the_hypotheses_are_consistent(decide, monkeypatch):
    monkeypatch.setattr(deciding, "serve_examinations", faulty.cannot_tell_if_consistent)
    (result,) = decide("x > 0 | x > 1 | x < 0")
    assert result.status == "unknown"
    assert "not shown consistent" in result.reason
