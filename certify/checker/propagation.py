"""The rule "limits": bounds on one arc's load that follow from the paths that cross it."""

from certify.checker.cases import Case


def proves_low(case: Case, arc: int, load: int) -> bool:
    """Whether the commodities that cannot avoid the arc bring it at least `load`."""
    return sum(size for size, must, _ in case.crossings(arc) if must) >= load


def proves_high(case: Case, arc: int, load: int) -> bool:
    """Whether more than `load`, which is below the capacity, leads to a contradiction."""
    # Above `load` the delay is strictly greater than at `load`, so a path whose slack is used up is late.
    extra, slack = case.extra_delay(arc, load), case.slack
    if any(slack[p] <= extra and arc in case.problem.arcs_of[p] for p in case.on):
        return True
    most = 0
    for size, must, paths in case.crossings(arc):
        if any(slack[p] > extra for p in paths):
            most += size
        elif must:
            return True
    return most <= load
