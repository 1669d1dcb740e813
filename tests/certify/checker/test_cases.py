"""A case that is narrowed and restored in place, against the definitions."""

import random
from fractions import Fraction

from certify.checker.cases import Case, rounded_problem
from tests.certify.checker.networks import SEEDS, tangled


def defined(problem, low, high, off, on):
    """None if the case is empty, else what the rules read of it."""
    if any(least > most or least >= c for least, most, c in zip(low, high, problem.capacity, strict=True)):
        return None
    delay = [problem.scale // (c - load) for c, load in zip(problem.capacity, low, strict=True)]
    slack = [d - sum(delay[a] for a in arcs) for d, arcs in zip(problem.budget, problem.arcs_of, strict=True)]
    live = {p: slack[p] for p in range(len(slack)) if slack[p] >= 0 and p not in off}
    choices = [len(live.keys() & paths) for paths in problem.paths_of]
    return None if 0 in choices or any(slack[p] < 0 for p in on) else (low, high, off, on, live, choices)


def kept(case):
    live = {p: case.slack[p] for p, is_live in enumerate(case.live) if is_live}
    return None if case.empty else (case.low, case.high, case.off, case.on, live, case.choices)


def test_any_run_of_changes_and_restorations():
    revivals = 0
    for seed in SEEDS:
        draw = random.Random(seed)
        problem = rounded_problem(tangled(seed), Fraction(1), Fraction(1, 2), draw.choice([12, 120]))
        case, state = Case(problem), ([0] * len(problem.capacity), problem.capacity, set(), set())
        saved = [(case.bookmark(), state)]
        for _ in range(40 if problem.budget else 0):
            low, high, off, on = state
            move = draw.choice(["bounds", "bounds", "off", "on", "save", *["restore"] * (1 + 4 * case.empty)])
            if move == "bounds":
                a, b = draw.choices(range(len(low)), k=2)
                least, most = draw.randint(-1, problem.capacity[a]), draw.randint(2, problem.capacity[b] + 1)
                case.narrow({a: least}, {b: most})
                low, high = low.copy(), high.copy()
                low[a], high[b] = max(low[a], least), min(high[b], most)
                state = (low, high, off, on)
            elif move == "save":
                saved.append((case.bookmark(), state))
            elif move == "restore":
                was_empty, (restore, state) = case.empty, saved.pop() if saved[1:] else saved[0]
                restore()
                revivals += was_empty and not case.empty
            else:
                path = draw.randrange(len(problem.budget))
                case.add(getattr(case, move), path)
                state = (low, high, off | {path}, on) if move == "off" else (low, high, off, on | {path})
            assert kept(case) == defined(problem, *state), seed
    assert revivals > 100
