"""The NO certificate rests on every one of its steps, and on the network's own numbers."""

import copy
import hashlib
import json
from dataclasses import replace
from fractions import Fraction

import pytest

from certify.checker.certificate import Rejected
from certify.checker.flows import violations
from certify.checker.forcing import check_forcing
from certify.problem.instance import Arc, Commodity, Instance, PathFlow
from reductions.partition.gadget import build
from reductions.partition.layout import read_layout
from reductions.partition.routing import certify_network

ONE = Fraction(1)
INSTANCE = build((1, 1, 1, 1, 1, 3))
PROOF = certify_network(INSTANCE).upper.proof


def raised(instance, amounts):
    arcs = tuple(replace(arc, capacity=arc.capacity + amounts.get(arc.id, 0)) for arc in instance.arcs)
    return replace(instance, arcs=arcs)


def walk(steps, where="steps"):
    for number, step in enumerate(steps):
        yield f"{where}[{number}]", step
        for branch in ("used", "unused"):
            yield from walk(step.get(branch, []), f"{where}[{number}].{branch}")


def ends_and_middle(items):
    return sorted({0, len(items) // 2, len(items) - 1})


def test_the_proof_is_plain_json_and_passes():
    assert json.loads(json.dumps(PROOF)) == PROOF
    check_forcing(INSTANCE, ONE, PROOF)


def overclaim(step, position):
    claim = step["shows"][position]
    claim[2] = str(Fraction(claim[2]) + Fraction(1 if claim[1] == ">=" else -1, 10**30))


def test_each_step_is_rejected_at_its_place_when_it_claims_a_little_more():
    proof = copy.deepcopy(PROOF)
    claims = [
        (where, step, position)
        for where, step in walk(proof["steps"])
        if step["shows"] != "contradiction"
        for position in ends_and_middle(step["shows"])
    ]
    assert len(claims) > len(PROOF["steps"])
    for where, step, position in claims:
        honest = list(step["shows"][position])
        overclaim(step, position)
        with pytest.raises(Rejected) as caught:
            check_forcing(INSTANCE, ONE, proof)
        assert str(caught.value).startswith(f"{where}: {honest[0]!r}")
        step["shows"][position] = honest


BREAKS = {
    "terms": lambda step: step.update(terms={name: str(-Fraction(x)) for name, x in step["terms"].items()}),
    "delays": lambda step: step.update(delays={}),
    "at": lambda step: step.update(at={}),
    "path": lambda step: step.update(path="path:0"),
    "used": lambda step: step.update(used=[]),
    "unused": lambda step: step.update(unused=[]),
}


@pytest.mark.parametrize("part", BREAKS)
def test_a_broken_part_of_the_first_middle_or_last_step_is_rejected(part):
    places = [where for where, step in walk(PROOF["steps"]) if step.get(part)]
    for position in ends_and_middle(places):
        proof = copy.deepcopy(PROOF)
        BREAKS[part](dict(walk(proof["steps"]))[places[position]])
        with pytest.raises(Rejected) as caught:
            check_forcing(INSTANCE, ONE, proof)
        assert str(caught.value).startswith(places[position])


@pytest.mark.parametrize("part", ["steps", "sums"])
def test_a_missing_first_middle_or_last_entry_is_rejected(part):
    for position in ends_and_middle(PROOF[part]):
        with pytest.raises(Rejected):
            check_forcing(INSTANCE, ONE, PROOF | {part: PROOF[part][:position] + PROOF[part][position + 1 :]})


def test_raised_capacities_that_admit_a_flow_defeat_the_proof():
    # The groups weigh 3/8 and 5/8 of W, so the second exit and the first chain each need W/8 more.
    extra = Fraction(1, 8 * 144)
    wider = raised(INSTANCE, dict.fromkeys(["v2>t", "v1.144>t", *(f"v1.{k}" for k in range(1, 145))], extra))
    assert not list(violations(wider, read_layout(INSTANCE).flow([(0, 1, 2), (3, 4, 5)]), ONE))
    with pytest.raises(Rejected):
        check_forcing(wider, ONE, PROOF)


def test_one_raised_capacity_that_admits_a_flow_defeats_the_proof():
    wider = raised(INSTANCE, {"v2>t": 1})
    # Both groups' light flow can stay; the first chain's surplus leaves by the wide exit instead.
    flow = list(read_layout(INSTANCE).flow([(0, 1, 2), (3, 4, 5)]))
    position = next(i for i, e in enumerate(flow) if e.commodity == "kH" and e.path[1] == "u6>v1")
    moved = Fraction(1, 8 * 7)
    flow[position] = replace(flow[position], x=flow[position].x - moved)
    flow.append(PathFlow("kH", ("s>v2", "v2>t"), moved))
    assert not list(violations(wider, tuple(flow), ONE))
    with pytest.raises(Rejected):
        check_forcing(wider, ONE, PROOF)


@pytest.mark.parametrize(
    "arc", ["s>u1", "u3>t", "u1>v1", "u6>v2", "s>v1", "v2>t", "v1.1", "v2.77", "s>v2.144", "v1.144>t"]
)
def test_the_least_rise_in_any_kind_of_capacity_defeats_the_proof(arc):
    with pytest.raises(Rejected):
        check_forcing(raised(INSTANCE, {arc: Fraction(1, 10**30)}), ONE, PROOF)


@pytest.mark.parametrize("position", range(3))
@pytest.mark.parametrize(("field", "sign"), [("size", -1), ("max_delay", 1)])
def test_a_smaller_size_or_a_looser_limit_defeats_the_proof(position, field, sign):
    commodities = list(INSTANCE.commodities)
    value = getattr(commodities[position], field) + Fraction(sign, 10**30)
    commodities[position] = replace(commodities[position], **{field: value})
    with pytest.raises(Rejected):
        check_forcing(replace(INSTANCE, commodities=tuple(commodities)), ONE, PROOF)


def test_the_proof_holds_neither_below_one_nor_for_a_yes_instance():
    with pytest.raises(Rejected):
        check_forcing(INSTANCE, 1 - Fraction(1, 10**8), PROOF)
    with pytest.raises(Rejected):
        check_forcing(build((1, 1, 2, 2, 3, 3)), ONE, PROOF)


def test_the_proof_is_found_without_the_names_or_order_of_the_network():
    nodes = {
        node: hashlib.sha256(node.encode()).hexdigest()
        for arc in INSTANCE.arcs
        for node in (arc.tail, arc.head)
    }
    arcs = [Arc(str(i), nodes[a.tail], nodes[a.head], a.capacity) for i, a in enumerate(INSTANCE.arcs)]
    commodities = [
        Commodity(str(i), nodes["s"], nodes["t"], k.size, k.max_delay, "all")
        for i, k in enumerate(INSTANCE.commodities)
    ]
    disguised = Instance("", tuple(sorted(arcs, key=lambda arc: arc.head)), tuple(reversed(commodities)))
    check_forcing(disguised, ONE, certify_network(disguised).upper.proof)
