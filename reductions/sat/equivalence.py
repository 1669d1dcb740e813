"""The reduction's equivalence on one formula."""

from fractions import Fraction

from certify.problem.instance import Instance
from reductions.comparison import Comparison, Question, compare_sides
from reductions.sat.formula import Assignment, Formula, assignment_fault
from reductions.sat.network import assignment_of, flow_of
from reductions.sat.routing import certify_network
from reductions.sat.solver import find_assignment


def compare(formula: Formula, instance: Instance, bound: Fraction) -> Comparison[Assignment]:
    """Search `formula` for an assignment, and `instance`, its network, for a flow or a proof of none."""
    question = Question(
        "satisfying assignment",
        search=lambda: find_assignment(formula.variables, formula.clauses),
        flow_of=lambda assignment: flow_of(formula, assignment),
        fault_of=lambda flow: assignment_fault(formula, assignment_of(formula, flow)),
    )
    return compare_sides(question, lambda: certify_network(instance, bound))
