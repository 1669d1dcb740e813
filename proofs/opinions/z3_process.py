"""The child process that puts SMT-LIB assertions to z3. It does not import SymPy, and so starts quickly."""

from collections.abc import Sequence

from certify.workers import Channel

# The incremental solver costs least to call; nlsat is complete, and its speed depends on the variable order.
_FIRST_MILLISECONDS = 20


def answer(channel: Channel, scripts: Sequence[str], seconds: float) -> None:
    """Send None, then (z3's answer, its model or its reason) for each script, giving each about `seconds`."""
    import z3

    channel.send(None)
    quick = z3.SimpleSolver()
    quick.set("timeout", _FIRST_MILLISECONDS)
    for text in scripts:
        formulas = z3.parse_smt2_string(text)
        quick.push()
        quick.add(formulas)
        solver, result = quick, quick.check()
        for seed, share in enumerate((1 / 8, 1 / 8, 1 / 4, 1 / 2)):
            if result != z3.unknown:
                break
            solver = z3.With("qfnra-nlsat", seed=seed, shuffle_vars=seed > 0).solver()
            solver.set("timeout", max(1, int(1000 * seconds * share)))
            solver.add(formulas)
            result = solver.check()
        if result == z3.sat:
            model = solver.model()
            detail = ", ".join(sorted(f"{v.name()} = {model[v]}" for v in model if v.arity() == 0))
        else:
            detail = solver.reason_unknown() if result == z3.unknown else ""
        quick.pop()
        channel.send((str(result), detail))
