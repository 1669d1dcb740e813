"""The rule "limits": bounds on one arc's load that follow from the paths that cross it."""

from certify.checker.cases import Case


def proves_low(case: Case, arc: int, load: int) -> bool:
    """Whether the commodities that cannot avoid the arc bring it at least `load`."""
    return sum(case.problem.size[k] for k in case.confined_to(case.live_across(arc))) >= load


def proves_high(case: Case, arc: int, load: int) -> bool:
    """Whether more than `load`, which is below the capacity, leads to a contradiction."""
    # Above `load` the delay is strictly greater than at `load`, so a path whose slack is used up is late.
    problem, live, extra, slack = case.problem, case.live_across(arc), case.extra_delay(arc, load), case.slack
    if any(slack[p] <= extra for p in case.on.intersection(problem.across[arc])):
        return True
    able = {problem.owner[p] for p in live if slack[p] > extra}
    return not able.issuperset(case.confined_to(live)) or sum(map(problem.size.__getitem__, able)) <= load
