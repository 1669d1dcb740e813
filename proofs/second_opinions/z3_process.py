"""The child process that puts SMT-LIB assertions to z3. It does not import SymPy, and so starts quickly."""

from collections.abc import Sequence

from certify.workers import Channel

# nlsat's speed depends on the order of the variables: its own order gets most of the time, then two others.
_SHARES = (3 / 4, 1 / 8, 1 / 8)


def answer(channel: Channel, scripts: Sequence[str], seconds: float) -> None:
    """Send None, then (z3's answer, its model or its reason) for each script, giving each about `seconds`."""
    import z3

    tactics = [z3.With("qfnra-nlsat", seed=seed, shuffle_vars=seed > 0) for seed in range(len(_SHARES))]
    channel.send(None)
    for text in scripts:
        for tactic, share in zip(tactics, _SHARES, strict=True):
            solver = tactic.solver()
            solver.set("timeout", max(1, int(1000 * seconds * share)))
            solver.add(z3.parse_smt2_string(text))
            if (result := solver.check()) != z3.unknown:
                break
        if result == z3.sat:
            model = solver.model()
            detail = ", ".join(sorted(f"{v.name()} = {model[v]}" for v in model if v.arity() == 0))
        else:
            detail = solver.reason_unknown() if result == z3.unknown else ""
        channel.send((str(result), detail))
