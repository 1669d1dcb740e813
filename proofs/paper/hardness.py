"""The rest of Section 2: γ = 1 is feasible exactly if a partition exists."""

from proofs.kernel import rules as kernel
from proofs.kernel.terms import ONE, applied, equal, sentence, step, total
from proofs.paper import calibration
from proofs.paper.calibration import DELAY, GIVEN, SPARE, F, Y, calibrated, parts, short_paths, slow_arcs
from proofs.paper.gadget import (
    ARCS,
    EXAMPLE,
    FLOW,
    GADGET,
    PATHS,
    PROVED_ON_THE_GRAPH,
    READING,
    SIZE,
    TWO_HOPS,
    C,
    N,
    Routing,
    V,
    W,
    beginnings,
    chains,
    constants,
    i,
    j,
    m,
    partition,
    section_lemma,
    w,
)
from proofs.statements import Statement
from proofs.tactics.language import Proof, lemma
from proofs.tactics.notation import binary, define, every, forall, functions

(T,) = functions("T")
_IN = T(i, j)
BUILT = Routing(
    {("L", "suvt"): _IN * w(i), ("H", "suvzt"): w(i) + W - _IN * w(i) - _IN * W}
    | {("2", family): ONE for family in TWO_HOPS}
)


@lemma("a partition T gives a flow of value 1", [GADGET, partition(_IN)], every(*BUILT.constraints), EXAMPLE)
def flow_of_partition(p: Proof) -> None:
    p.use(constants)
    light, heavy = BUILT.amount("L", "suvt"), BUILT.amount("H", "suvzt")
    p.summed(i, equal(total(j, light), w(i)))
    p.summed(i, equal(total(j, heavy), (m - 1) * (w(i) + W)))
    p.have(BUILT.sent["H"] >= SIZE["H"])
    for arc, (over, _) in ARCS.items():
        if arc != "uv":
            spare = BUILT.spare[arc]
            with p.proving(forall(over, spare > 0, equal(BUILT.delay[arc], 1))):
                p.have(equal(spare, 1))
                p.by(equal(BUILT.delay[arc], 1), -1 / spare * (spare - 1))
    spare, delay = BUILT.spare["uv"], BUILT.delay["uv"]
    routes = every(spare > 0, light >= 0, heavy >= 0, BUILT.on_time("L", "suvt"), BUILT.on_time("H", "suvzt"))
    with p.proving(forall((i, j), routes)):
        p.have(equal(N * BUILT.delay["vz"], N))
        for value, amount, idle, room in ((1, light, heavy, 2 * W), (0, heavy, light, W)):
            with p.case(equal(_IN, value)):
                p.have(every(equal(spare, room), equal(idle, 0), amount >= 0))
                p.by(equal(delay, 1 / room), -1 / (spare * room) * (spare - room))
        p.close(binary(_IN))


_BYPASSED = ("svzt", *TWO_HOPS)


@lemma(
    "k_2 fills the bypass arcs",
    GIVEN,
    forall(
        (i, j),
        *(equal(F("2", family), 1) for family in TWO_HOPS),
        *(equal(F(k, family), 0) for k in "LH" for family in _BYPASSED),
    ),
)
def _bypasses(p: Proof) -> None:
    p.use(calibrated)
    calibration.carried_by_short_paths(p)
    for family in TWO_HOPS:
        p.summed(PATHS[family], F("2", family) <= 1)


@lemma(
    "k_L uses only the paths s, u_i, v_j, t",
    GIVEN,
    forall((i, j), *(equal(F("L", family), 0) for family in PATHS if family != "suvt")),
    EXAMPLE,
)
def light_paths(p: Proof) -> None:
    for fact in (constants, slow_arcs, _bypasses):
        p.use(fact)
    p.have(equal(F("L", "suvzt"), 0), FLOW.on_time("L", "suvzt"))


_LIGHT, _HEAVY = F("L", "suvt"), F("H", "suvzt")
_IDLE = [F("L", "suvzt"), F("2", "suvt"), F("2", "suvzt")]


@lemma(
    "the other paths carry nothing",
    GIVEN,
    (total(i, total(j, _LIGHT)) >= W)
    & forall((i, j), *(equal(total(over, amount), 0) for amount in _IDLE for over in (i, j))),
)
def _unused(p: Proof) -> None:
    p.use(short_paths)
    p.use(light_paths)
    with p.proving(p.goal.args[1]):
        for amount in _IDLE:
            p.summed(i, equal(amount, 0))
            p.summed(j, equal(amount, 0))
    for family in PATHS:
        if family != "suvt":
            p.summed(PATHS[family], equal(F("L", family), 0))


@lemma(
    "k_L puts W/m on each arc (v_j, t), and k_H nothing",
    GIVEN,
    forall(j, equal(FLOW.carried("vt", "L"), V), forall(i, equal(F("H", "suvt"), 0))),
    EXAMPLE,
)
def light_load(p: Proof) -> None:
    for fact in (constants, parts, calibrated, _bypasses, _unused):
        p.use(fact)
    p.axiom(kernel.sum_exchange(i, j, _LIGHT))
    p.summed(j, total(i, _LIGHT) <= V)
    p.have(total(j, total(i, _LIGHT)) >= total(j, V))


@lemma(
    "k_H puts C on each arc of a chain, whose delay is 1",
    GIVEN,
    forall(j, *(equal(FLOW.carried(arc, "H"), C) & equal(DELAY[arc], 1) for arc in ("vz", "zt"))),
    EXAMPLE,
)
def heavy_load(p: Proof) -> None:
    for fact in (short_paths, calibrated, _bypasses, _unused):
        p.use(fact)
    p.have(equal(SPARE["vz"], 1))
    p.by(equal(DELAY["vz"], 1), -1 / SPARE["vz"] * (SPARE["vz"] - 1))


chosen = define("T_L", lambda i, j: step(applied("F_L_suvt", i, j)), i, j)(i, j)
_MOST = w(i) + W - chosen * W


@lemma(
    "an arc (u_i, v_j) carries at most w_i if k_L is on it, and else at most w_i + W",
    GIVEN,
    forall(
        (i, j), binary(chosen), Y["uv"] <= _MOST, chosen * w(i) >= _LIGHT, equal(Y["uv"], _LIGHT + _HEAVY)
    ),
)
def _partition_arcs(p: Proof) -> None:
    for fact in (constants, short_paths, light_paths, calibrated, light_load, heavy_load):
        p.use(fact)
    p.have(equal(Y["uv"], _LIGHT + _HEAVY))
    p.have(equal(N * DELAY["vz"], N))
    for amount, on_time, room in (
        (_LIGHT, FLOW.on_time("L", "suvt"), 2 * W),
        (_HEAVY, FLOW.on_time("H", "suvzt"), W),
    ):
        with p.proving(fits := (amount > 0) >> (SPARE["uv"] >= room)):
            p.apply(on_time)
            p.by(p.goal, (1 / room - DELAY["uv"]) * room * SPARE["uv"])
        p.close(fits)
    p.close(chosen)


@lemma(
    "each u_i sends w_i + W on all its arcs but one, which carries w_i of k_L",
    GIVEN,
    forall(i, equal(total(j, chosen), 1), forall(j, equal(Y["uv"], _MOST), equal(_LIGHT, chosen * w(i)))),
)
def _exact(p: Proof) -> None:
    for fact in (constants, calibrated, _bypasses, _unused, _partition_arcs):
        p.use(fact)
    at_most_one = total(j, chosen) <= 1
    with p.proving(forall(i, at_most_one, total(j, _LIGHT) <= w(i))):
        p.summed(j, Y["uv"] <= _MOST)
        p.have(W * total(j, chosen) <= W)
        p.have(at_most_one, W > 0)
        p.summed(j, chosen * w(i) >= _LIGHT)
        p.close(at_most_one)
    p.summed(i, total(j, _LIGHT) <= w(i))
    p.summed(j, chosen * w(i) >= _LIGHT)
    p.have(equal(total(j, chosen), 1), w(i) > 0)
    p.have(total(j, _LIGHT) >= total(j, chosen * w(i)))
    p.summed(j, Y["uv"] <= _MOST)
    p.have(total(j, Y["uv"]) >= total(j, _MOST))


SINGLE_ARC = forall(
    i,
    equal(total(j, chosen), 1),
    forall(j, (_LIGHT > 0) >> (equal(FLOW.carried("uv", "L"), w(i)) & equal(FLOW.carried("uv", "H"), 0))),
)


@lemma("k_L leaves u_i on one arc, with w_i and without k_H", GIVEN, SINGLE_ARC, EXAMPLE)
def single_arc(p: Proof) -> None:
    for fact in (light_paths, light_load, _partition_arcs, _exact):
        p.use(fact)
    with p.proving(p.goal.args[1]):
        p.have(equal(chosen, 1), chosen)


@lemma("k_L enters v_j on three arcs", GIVEN, forall(j, equal(total(i, chosen), 3)), EXAMPLE)
def three_arcs(p: Proof) -> None:
    for fact in (constants, _bypasses, light_load, heavy_load, _partition_arcs, _exact):
        p.use(fact)
    p.summed(i, equal(_LIGHT + _HEAVY, _MOST))
    p.have(equal(W * total(i, chosen), 3 * W))
    p.close(W > 0)


@lemma("the arcs of k_L form a partition", GIVEN, partition(chosen), EXAMPLE)
def partition_of_flow(p: Proof) -> None:
    for fact in (_bypasses, light_load, _partition_arcs, _exact, single_arc, three_arcs):
        p.use(fact)
    with p.proving(p.goal.args[1]):
        p.summed(i, equal(_LIGHT, chosen * w(i)))


@lemma(
    "the reduction",
    [],
    sentence("DCMCF is strongly NP-hard with three commodities, one source, one sink and all paths"),
)
def hardness(p: Proof) -> None:
    both_ways = [p.recall(fact) for fact in (flow_of_partition, partition_of_flow, beginnings, chains)]
    source = p.admit(
        sentence("3-Partition is strongly NP-hard"),
        "3-Partition with positive weights is strongly NP-hard (Garey and Johnson, 1975).",
    )
    p.admit(
        p.goal,
        "Scaling the weights to W = 1/(2n)² and building the gadget take polynomial time and keep "
        "the numbers polynomially bounded; instances with m = 1 or a weight above W/m are easy.",
        source,
        *both_ways,
    )


_CHOSEN = f"{READING} [c > 0] is 1 if c > 0 and else 0. The weights are positive."
_POSITIVE = ("erratum-zero-weights",)
STATEMENTS = (
    Statement(
        "proposition-2.1",
        "A partition gives a flow with γ = 1",
        (flow_of_partition,),
        f"T(i, j) is 1 if object i is in triplet j. k_L sends T·w_i by s, u_i, v_j, t; "
        f"k_H sends (1 − T)(w_i + W) by the chain; k_2 sends 1 on each path of two arcs. {READING}",
        encoding=PROVED_ON_THE_GRAPH,
    ),
    *calibration.STATEMENTS,
    section_lemma("2.6", "k_L follows only the paths s, u_i, v_j, t", (light_paths,)),
    section_lemma("2.7", "k_L puts W/m on each arc (v_j, t)", (light_load,)),
    section_lemma("2.8", "k_H puts W(n + 1)(n − 3)/n on each arc of the chains", (heavy_load,)),
    section_lemma("2.9", "k_L leaves each u_i on a single arc", (single_arc,), _CHOSEN, _POSITIVE),
    section_lemma("2.10", "k_L enters each v_j on exactly three arcs", (three_arcs,), _CHOSEN, _POSITIVE),
    Statement(
        "proposition-2.2",
        "A flow with γ ≥ 1 gives a partition",
        (partition_of_flow,),
        _CHOSEN,
        encoding=PROVED_ON_THE_GRAPH,
    ),
    Statement("theorem-2.1", "DCMCF is strongly NP-hard", (hardness,), encoding=PROVED_ON_THE_GRAPH),
)
