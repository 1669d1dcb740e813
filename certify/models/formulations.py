"""The paper's models: DCMCF_env, DCMCF_red, BIG-M, S, T, CONVEX and DCMCF_subset.

A row that the others imply is left out; this changes no feasible set.
"""

import numpy as np

from certify.models.bounds import Bounds, bounds_within, hop_limits
from certify.models.choices import Model
from certify.models.frame import NARROW, Frame, frame_of
from certify.models.network import Floats, Ints, Mask, Network
from certify.models.program import Affine, Cones, term

_PIECES = {"env": "rst", "convex": "rst", "s": "s", "t": "t"}


def formulate(
    network: Network,
    model: Model,
    bounds: Bounds,
    *,
    extra_constraints: bool = False,
    true_loads: bool = False,
    gamma_scale: float | None = None,
) -> Frame:
    """Build a model. `extra_constraints` adds those of Section 4.3; `gamma_scale` is a guess at its value."""
    frame = frame_of(network, bounds, true_loads=true_loads, gamma_scale=gamma_scale)
    if model in _PIECES:
        _add_envelope(frame, _PIECES[model])
    if model == "env":
        frame.program.nonnegative["x_bound"] = -_usage(frame) + 1.0
    else:
        on = _add_disjunction(frame) if model == "red" else _add_big_m(frame)
        frame.program.nonnegative["switch"] = (on - _usage(frame)) * np.sqrt(_headroom(frame))
        if extra_constraints:
            used = on.summed(network.owner[frame.paths], len(network.size))
            frame.program.nonnegative["one_path"] = used - 1.0
    if extra_constraints:
        _add_aggregated_delay(frame)
    return frame


def formulate_subset(network: Network, chosen: Mask) -> Frame:
    """DCMCF_subset on the network of the `chosen` paths alone, which must leave each commodity one."""
    kept = np.flatnonzero(chosen)
    network = network.only(kept)
    load_high = network.capacity.copy()
    np.minimum.at(load_high, network.hop_arc, hop_limits(network))
    frame = frame_of(network, bounds_within(network, load_high))
    frame.program.nonnegative["delay"] = -frame.slack_used() + 1.0
    return frame


def _headroom(frame: Frame) -> Floats:
    """The largest value of each path's variable."""
    return np.asarray(frame.bounds.x_high[frame.paths] / frame.x_scale)


def _usage(frame: Frame) -> Affine:
    """x / u_p."""
    return term(frame.x) * (1 / _headroom(frame))


def _add_big_m(frame: Frame) -> Affine:
    """Section 4.1, where an unused path's delay is at most Σ 1/(c − u). Returns z."""
    hops = frame.hops
    on = term(frame.program.add("z", frame.network.number[frame.paths], 1.0, binary=True))
    worst = np.bincount(hops.path, hops.high / (hops.capacity * (hops.capacity - hops.high) * hops.slack))
    big_m = np.maximum(worst - 1, 0)
    frame.program.nonnegative["delay"] = (-on + 1.0) * big_m - frame.slack_used() + 1.0
    return on


def _add_envelope(frame: Frame, pieces: str) -> None:
    """Section 3.5. With F = b x, σ = u − y and θ = l_ap, a hop's delay times F is at least each of

        r = F/(c − l),
        s = F/(c − θ) + (u − θ)/(c − θ) · F²/((c − θ) σ + (c − u) F),
        t = F²/(b u_p σ + (c − u) F).

    `added` is that product less F/c, in units of slack · rate.
    """
    program, hops = frame.program, frame.hops
    c, u, theta, slack = hops.capacity, hops.high, hops.others_low, hops.slack
    narrow = c * slack < NARROW
    # t alone can fall below F/c. Its variable is then the whole product, or else has no lower bound.
    alone = "s" not in pieces
    idle = np.where(alone & ~narrow, 1 / (c * slack), 0)
    delay = program.add("delay", hops.number, lower=np.where(alone & narrow, -np.inf, 0), implied=True)

    def flow(at: Ints) -> Affine:
        return term(frame.x[hops.path[at]])

    def added(at: Ints) -> Affine:
        return term(delay[at]) - flow(at) * idle[at]

    def add_cones(name: str, at: Ints, left: Affine, width: Floats, weight: Floats, *, centred: bool) -> None:
        """left · right ≥ weight F², where right = F + width σ/(c − u)."""
        pull = (width * u / ((c - u) * hops.rate))[at]
        right = (flow(at) + term(frame.spare[hops.arc[at]]) * pull) * (1 / (1 + pull))
        root = flow(at) * np.sqrt(weight[at] / (1 + pull))
        if centred:
            # For any k, the cone is (left − 2k root + k² right) · right ≥ (root − k right)². This k takes
            # the delay of the empty network out of both sides.
            k = np.sqrt(weight[at] / (1 + pull)) * narrow[at]
            left, root = left - root * (2 * k) + right * (k * k), root - right * k
        program.cones.append(Cones(name, left, right, root))

    every = np.arange(len(c))
    program.nonnegative["path_delay"] = term(frame.x) - frame.by_path(added(every))
    if "r" in pieces:
        at = np.flatnonzero(hops.low > theta)
        program.nonnegative["r"] = added(at) - flow(at) * (hops.low / (c * (c - hops.low) * slack))[at]
    if "s" in pieces:
        left = added(every) - flow(every) * (theta / (c * (c - theta) * slack))
        add_cones("s", every, left, c - theta, (u - theta) / ((c - theta) * (c - u) * slack), centred=False)
    if "t" in pieces:
        # Where b u_p ≥ u − θ the region T is empty or an edge, and s ≥ t.
        at = every if alone else np.flatnonzero(hops.rate_high < (u - theta) * (1 - 1e-12))
        left = term(delay[at]) + flow(at) * (1 / (c * slack) - idle)[at]
        add_cones("t", at, left, hops.rate_high, 1 / ((c - u) * slack), centred=True)
    at = np.flatnonzero(theta > 0)
    others = frame.fill(hops.arc[at]) - flow(at) * (hops.rate / u)[at]
    program.nonnegative["others"] = others - (theta / u)[at]


def _add_disjunction(frame: Frame) -> Affine:
    """Section 4.2. Returns z.

    With w = y_ap = u (z − relief), a hop's term is z²/(c z − w) = z/c + w/c² + w²/(c² (c z − w)).
    """
    program, hops = frame.program, frame.hops
    c, u = hops.capacity, hops.high
    z = program.add("z", frame.network.number[frame.paths], implied=True)
    relief = term(program.add("relief", hops.number))
    queue = term(program.add("queue_on", hops.number, implied=True))
    on, spare = term(z[hops.path]), term(frame.spare[hops.arc])
    fill = on - relief
    program.nonnegative["copy_above"] = spare - relief
    program.nonnegative["copy_below"] = frame.fill(hops.arc) - fill
    program.nonnegative["copy_low"] = fill - on * (hops.low / u)
    ratio = u / (c - u)
    balance = np.sqrt(1 + ratio)
    program.cones.append(Cones("hop_delay", queue * balance, (on + relief * ratio) * (1 / balance), fill))
    used = (fill + queue * ratio) * (u / (c * c * hops.slack))
    program.nonnegative["path_delay"] = term(z) - frame.by_path(used)
    return term(z)


def _add_aggregated_delay(frame: Frame) -> None:
    """Σ y/(c − y) ≤ Σ b x · budget over all paths; without latencies the right side is γ Σ b d."""
    network, paths = frame.network, frame.paths
    queued = frame.added_delay(np.arange(len(frame.arcs))) * network.capacity[frame.arcs]
    allowed = network.size[network.owner[paths]] * frame.x_scale * network.budget[paths]
    row = (term(frame.x) * allowed).total() - queued.total()
    frame.program.nonnegative["aggregated_delay"] = row * float(1 / allowed.sum())
