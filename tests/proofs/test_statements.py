"""The statuses, and false variants of every group of statements."""

import inspect
import re
from dataclasses import replace
from fractions import Fraction as F
from pathlib import Path

import pytest
import topohub

from proofs.catalogue import BEYOND, ERRATA, OWNERS, PAPER, RULES
from proofs.kernel import rules as kernel
from proofs.kernel.display import line
from proofs.kernel.expansion import evaluate
from proofs.kernel.terms import equal, total
from proofs.paper import (
    approximation,
    calibration,
    cones,
    dominance,
    envelope,
    gadget,
    hardness,
    light_load,
    network,
    pieces,
    regions,
    restrictions,
    rounds,
    shrinking,
    threshold,
)
from proofs.paper.pieces import EXAMPLE, PARAMETERS, U, X, env, epsilon, f, s, t, x, y
from proofs.rules import all_paths, delays, models, weighted_sums
from proofs.statements import Erratum, Statement, confirm, examine
from proofs.tactics.language import Lemma
from proofs.tactics.notation import forall, named, reals, rising

NUMBERS = {
    "theorem": "2.1 3.1 5.1 5.2",
    "proposition": "2.1 2.2 3.1 3.2 3.3 3.4 3.5 4.1 5.1 5.2",
    "lemma": "2.1 2.2 2.3 2.4 2.5 2.6 2.7 2.8 2.9 2.10 5.1 5.2 5.3 5.4",
    "remark": "3.1",
}
CONDITIONAL = {"theorem-2.1", "lemma-5.4", "theorem-5.2"}
BY_ID = {statement.id: statement for statement in (*PAPER, *RULES, *BEYOND)}


def alone(part):
    return examine(Statement("variant", "A variant", (part,)), OWNERS)


def test_the_paper_has_these_29_statements():
    expected = [f"{kind}-{number}" for kind, numbers in NUMBERS.items() for number in numbers.split()]
    assert sorted(statement.id for statement in PAPER) == sorted(expected)
    assert len(expected) == 29


@pytest.mark.parametrize("name", BY_ID)
def test_status(name):
    result = examine(BY_ID[name], OWNERS)
    assert (result.status, result.reason) == ("conditional" if name in CONDITIONAL else "proved", "")
    assert bool(result.assumed) == (name in CONDITIONAL)
    for shown, part in zip(result.parts, BY_ID[name].parts, strict=True):
        assert shown.claim == line(part.theorem.claim)
        assert {line(hypothesis) for hypothesis in part.theorem.hypotheses} <= set(shown.given)


def test_a_statement_inherits_what_those_it_uses_assume():
    lemma, theorem = (examine(BY_ID[name], OWNERS) for name in ("lemma-5.4", "theorem-5.2"))
    assert set(lemma.assumed) < set(theorem.assumed)
    assert {"lemma-5.4", "proposition-5.2"} <= set(theorem.uses)


def test_only_sentences_are_admitted():
    for name in CONDITIONAL:
        steps = [step for part in BY_ID[name].parts for step in kernel.ancestors(part.checked[0])]
        assert {step.claim.op for step in steps if step.rule == "admit"} == {"sentence"}
    assert not approximation.guarantee.checked[0].assumed and not rounds.few_rounds.checked[0].assumed


def test_the_statements_that_hold_only_as_corrected_name_their_errata():
    corrections = {erratum.correction.id: erratum.correction for erratum in ERRATA}
    marked = [statement for statement in PAPER if statement.corrected_by]
    assert {statement.id for statement in marked} == {
        "lemma-2.9",
        "lemma-2.10",
        "proposition-3.3",
        "remark-3.1",
    }
    for statement in marked:
        assert all(statement.parts[0] in corrections[name].parts for name in statement.corrected_by)


def test_the_reductions_point_to_theorems_that_coq_has():
    for statement in (*hardness.STATEMENTS, BY_ID["wide-gap"]):
        name, file = re.search(r"Coq's (\w+) \((\S+)\)", statement.encoding).groups()
        assert f"Theorem {name} " in (Path(__file__).parents[2] / file).read_text(encoding="utf-8")


def edited(module, old, new):
    source, namespace = inspect.getsource(module), {"__name__": module.__name__}
    assert old in source
    exec(source.replace(old, new), namespace)
    return namespace


@pytest.mark.parametrize("family", gadget.PATHS)
def test_a_missing_family_of_paths_is_noticed(family):
    paths = edited(gadget, "_LAYER = {", f"del PATHS[{family!r}]\n_LAYER = {{")
    assert alone(paths["beginnings"]).status in ("unknown", "refuted")


def test_an_admitted_step_makes_a_statement_conditional():
    result = alone(replace(pieces.s_below, script=lambda p: p.admit(p.goal, "see the figure")))
    assert (result.status, result.assumed) == ("conditional", ("see the figure",))


def test_contradictory_hypotheses_prove_nothing():
    result = alone(Lemma("vacuous", (x > 1, x < 0), x > 2, lambda p: None, {"x": 2}))
    assert result.status == "unknown"
    assert "hypothesis fails" in result.reason


def test_a_script_cannot_smuggle_in_a_hypothesis():
    result = alone(Lemma("smuggled", (), x**2 >= 0, lambda p: p.axiom(kernel.assume(p.goal))))
    assert (result.status, result.reason) == ("unknown", "smuggled: the theorem is not the one stated")


@pytest.mark.parametrize(("name", "accepted"), [("other", True), ("c", False)])
def test_a_proof_or_an_erratum_cannot_redefine_a_name_of_the_statement(name, accepted):
    square, negative = named("c", x**2), named(name, x - x - 1)
    plain = Lemma("square", (), square >= 0, lambda p: p.by(p.goal, x**2))
    detour = replace(plain, script=lambda p: (p.have(negative < 0), plain.script(p)))
    assert alone(detour).status == ("proved" if accepted else "unknown")
    erratum = Erratum("here", negative >= 0, {"x": 1}, Statement("erratum", "A square", (plain,)))
    assert confirm(erratum).status == ("confirmed" if accepted else "unconfirmed")


def test_a_statement_without_parts_is_unknown():
    assert examine(Statement("empty", "Nothing", ())).status == "unknown"


def without(part, position, **point):
    return replace(
        part, given=part.given[:position] + part.given[position + 1 :], example=part.example | point
    )


_I, _J = gadget.i, gadget.j
_LAMBDA, _X0 = reals("lambda x0")
_WORST = {"epsilon": F(1, 10), "theta": 0, "eta": 0, "zeta": 0, "x": F(1, 10), "x0": F(1, 10), "y": F(1, 2)}
_TOO_LARGE = rising(0, _LAMBDA, F("4.001") * _X0 * U / (U + _X0) ** 2)
REFUTED = {
    "s above f": replace(pieces.s_below, claim=s(x, y) >= f(x, y)),
    "t above f": replace(pieces.t_below, claim=t(x, y) >= f(x, y)),
    "t below f outside X": replace(
        pieces.t_below, given=(PARAMETERS, rising(0, x, y, U)), example=EXAMPLE | {"x": F(4, 5), "y": F(4, 5)}
    ),
    "env is s everywhere": replace(regions.tight, claim=equal(env(x, y), s(x, y))),
    "R and T cover X": replace(regions.cover, claim=regions.R(x, y) | regions.T(x, y)),
    "the cone without its signs": replace(
        cones.t_cone,
        claim=cones.T_CONE.args[0].args[0].args[0] >> (t(x, y) <= pieces.d),
        example=EXAMPLE | {"x": 0, "y": F(9, 10), "d": -1},
    ),
    "4.001 in lambda": replace(
        shrinking.shrinks,
        given=(*shrinking.shrinks.given[:-1], _TOO_LARGE),
        example=_WORST | {"lambda": F("4.001") * F(9, 100)},
    ),
    "lambda without x >= x0": without(shrinking.shrinks, 3, x=F(1, 100)),
    "lambda_post below the threshold": without(shrinking.post_is_uniform, 7, u_a=F(1, 1000)),
    "four arcs of k_L": replace(hardness.three_arcs, claim=forall(_J, equal(total(_I, hardness.chosen), 4))),
    "k_2 sends more than 1": replace(calibration.all_used, claim=forall(_I, calibration.F("2", "sut") > 1)),
    "zero weights": replace(
        hardness.single_arc,
        given=(gadget.INSTANCE, gadget.FLOW.feasible),
        example=gadget.example([0, 1, 1, 0, 1, 1]),
    ),
    "red beats env": replace(
        dominance.dominates, claim=forall(network.k, total(network.path, network.X) > network.gamma)
    ),
    "gamma_low without its bound": without(light_load.gamma_low, 2, gamma=3),
    "a better ex-post ratio": replace(
        threshold.best_threshold, claim=threshold.kept_share(shrinking.S) > threshold.RATIO
    ),
    "the a-priori ratio with loose bounds": without(approximation.a_priori, 5, u_max=9),
    "a bound without an optimal solver": without(
        rounds.upper_bound, 5, gamma_round=lambda t: F(1, 2) / (1 + t), u_round=lambda t, _: F(3, 2) - t
    ),
    "one round fewer": replace(rounds.few_rounds, claim=forall(rounds.t, rounds.number(rounds.t) < 1)),
    "a unit that pays more than its cost": replace(
        all_paths.path_pays, claim=all_paths.UNIT_PAYS > all_paths.PATH_COST
    ),
    "the tangent above the delay": replace(
        delays.above_tangent, claim=delays.tangent(delays.at, delays.Y) >= delays.delay(delays.Y)
    ),
    "a weighted sum that is negative": replace(weighted_sums.not_positive, claim=weighted_sums.WEIGHTED < 0),
}


@pytest.mark.parametrize("name", REFUTED)
def test_a_false_variant_is_refuted(name):
    result = alone(REFUTED[name])
    assert result.status == "refuted"
    assert "false at" in result.reason


# The edit reaches the statement and its certificate alike, so the kernel itself has to refuse.
EDITS = [
    (shrinking, "core", "4 * x0 * most", "Fraction('4.001') * x0 * most"),
    (shrinking, "shrinks", "4 * x0", "Fraction('4.001') * x0"),
    (pieces, "t_below", "+ epsilon * x", "- epsilon * x"),
    (pieces, "s_below", " y >= x + theta,", ""),
    (pieces, "s_convex", "<= mixed(", ">= mixed("),
    (envelope, "env_highest", "(convex(g, region) & _below_f(region))", "_below_f(region)"),
    (envelope, "env_highest", "g(x, y) <= function(x, y)", "g(x, y) < function(x, y)"),
    (restrictions, "one_side", "every(SPACE, CONVEX, CONTINUOUS, PRODUCT)", "every(SPACE, CONVEX, PRODUCT)"),
    (dominance, "copy_fits", "_RAISED = maximum(arc_load, least)", "_RAISED = arc_load"),
    (threshold, "ratio_attained", "(u * (P - 1) + b * gamma)", "(u * (P - 2) + b * gamma)"),
    (weighted_sums, "regrouped", "mu(path) * q(a) - toll", "mu(path) * q(a) + toll"),
    (rounds, "few_rounds", " fails(earlier), forall", " forall"),
    (rounds, "upper_bound", "SIZE * value(earlier))\n_IS", "SIZE * value(earlier) / 2)\n_IS"),
    (approximation, "guarantee", "~fails(t), ", ""),
    (all_paths, "cauchy_schwarz", "_WEIGHT**2 / slack", "2 * _WEIGHT**2 / slack"),
    (all_paths, "closure_step", "arc >= 0, ", ""),
    (all_paths, "route_is_on_time", "least_queue <= queue, ", ""),
    (models, "load_limit", "(IDLE - 1 / c)", "IDLE"),
]


@pytest.mark.parametrize(
    ("module", "name", "old", "new"), EDITS, ids=[f"{edit[1]}: {edit[2]}" for edit in EDITS]
)
def test_a_false_statement_with_a_matching_proof_fails(module, name, old, new):
    assert alone(edited(module, old, new)[name]).status in ("unknown", "refuted")
    assert alone(getattr(module, name)).status == "proved"


def test_the_bound_on_lambda_is_attained():
    point = _WORST | {"lambda": F(36, 100)}
    assert evaluate(shrinking.lambda_max(epsilon, _X0), point) == point["lambda"]
    assert evaluate(equal(f(_LAMBDA * x, _LAMBDA * y), _LAMBDA * env(x, y)), point)


@pytest.mark.parametrize(
    "change",
    [
        {"eta": 0, "theta": 0},
        {"x": 0, "y": F(9, 10)},
        {"eta": F(9, 10), "y": F(9, 10)},
        {"zeta": 0},
        {"eta": F(4, 5), "y": F(4, 5)},
    ],
)
def test_theorem_3_1_covers_degenerate_domains(change):
    for part in (envelope.env_convex, envelope.env_below, envelope.env_highest):
        kernel.satisfiable([*part.given, X(x, y)], EXAMPLE | change)


@pytest.mark.parametrize(("inside", "at"), [("R", (1, 5)), ("S", (4, 10)), ("T", (13, 17))])
def test_each_region_has_points_of_its_own(inside, at):
    point = EXAMPLE | {"x": F(at[0], 20), "y": F(at[1], 20)}
    assert [name for name in "RST" if evaluate(getattr(regions, name)(x, y), point)] == [inside]


@pytest.mark.parametrize("erratum", ERRATA, ids=lambda erratum: erratum.correction.id)
def test_an_erratum_is_confirmed_by_exact_numbers(erratum):
    result = confirm(erratum, OWNERS)
    assert (result.status, result.correction.status) == ("confirmed", "proved")
    assert result.counterexample
    assert all(re.fullmatch(r"[-\d/(), ]+", value) for value in result.counterexample.values())


def test_an_erratum_needs_a_counterexample_and_a_correction():
    erratum = ERRATA[0]
    assert confirm(replace(erratum, point=erratum.point | {"y": F(1, 4)})).status == "unconfirmed"
    wrong = replace(erratum.correction, parts=(REFUTED["s above f"],))
    assert confirm(replace(erratum, correction=wrong)).status == "unconfirmed"


@pytest.mark.parametrize(("name", "printed"), [("atlanta", 22), ("dfn-gwin", 47), ("germany50", 88)])
def test_table_1_counts_links_and_not_arcs_for_three_networks(name, printed):
    links = topohub.get(f"sndlib/{name}")["edges"]
    assert len({frozenset((link["source"], link["target"])) for link in links}) == printed
