"""Writing the forcing proof for a hardness network: the paper's Lemmas 2.2 to 2.10, then the case split.

The proof's format is specified in docs/reference/forcing.md. Nothing here is trusted.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from certify.checker.forcing import CONTRADICTION
from certify.problem.candidates import candidate_paths
from certify.problem.fields import Document
from certify.problem.instance import Arc, Commodity, Instance
from reductions.partition.layout import Layout, Route, ids
from reductions.partition.splitting import Filling, Overrun, Refutation

Number = Fraction | int
Terms = Mapping[str, Number]
Claim = tuple[str, str, Number]


def forcing_proof(
    instance: Instance, layout: Layout, refutation: Refutation, order: Sequence[int], unit: Fraction
) -> Document:
    """The proof that 1 is out of reach. `refutation` has the objects in `order`, sized in `unit`s."""
    writer = _Writer(instance, layout, unit)
    steps = [
        *writer.force_outer_loads(),
        *writer.close_side_routes(),
        *writer.bound_crossings(),
        *writer.balance_nodes(),
        *writer.refute(refutation, order, range(len(layout.bins))),
    ]
    return {"kind": "forcing", "sums": list(writer.sums()), "steps": steps}


class _Writer:
    """Names the quantities of one network, and writes the steps about them."""

    def __init__(self, instance: Instance, layout: Layout, unit: Fraction) -> None:
        self.layout, self.unit = layout, unit
        listed = zip(instance.commodities, candidate_paths(instance), strict=True)
        flat = [(commodity.id, path) for commodity, paths in listed for path in paths]
        self.names = {key: f"path:{number}" for number, key in enumerate(flat)}
        self.objects, self.bins = range(len(layout.objects)), range(len(layout.bins))
        self.pairs = [(i, j) for i in self.objects for j in self.bins]
        self.light = {pair: self.path(layout.light, layout.light_route(*pair)) for pair in self.pairs}
        self.ratio = [(item.heavy - item.light) / item.light for item in layout.objects]

    def path(self, commodity: Commodity, route: Route) -> str:
        return self.names[commodity.id, ids(route)]

    def crossing(self, i: int, j: int) -> Arc:
        return self.layout.objects[i].crossings[j]

    def sums(self) -> Iterator[Document]:
        """A crossing's level is its load plus the load that the light commodity keeps off it."""
        sums: dict[str, Terms] = {}
        for i, j in self.pairs:
            sums[_level(i, j)] = {_load(self.crossing(i, j)): 1, self.light[i, j]: self.ratio[i]}
        for i in self.objects:
            sums[_sent(i)] = {self.light[i, j]: 1 for j in self.bins}
        for j in self.bins:
            sums[_size(j)] = {self.light[i, j]: 1 / self.unit for i in self.objects}
            sums[_count(j)] = {self.light[i, j]: 1 / self.layout.objects[i].light for i in self.objects}
        for name, terms in sums.items():
            yield {"name": name.removeprefix("sum:"), "terms": _texts(terms)}

    def force_outer_loads(self) -> Iterator[Document]:
        """Lemmas 2.2 to 2.5: every two-arc path is used, and their limits leave no room at all."""
        layout = self.layout
        routes = {self.path(layout.calibration, route): route for route in layout.short_routes}
        forced = {_load(arc): layout.forced_load(arc) for route in routes.values() for arc in route}
        weight = (2 / layout.calibration.max_delay) ** 2
        most = {path: sum(map(layout.forced_load, route), Fraction(0)) / 2 for path, route in routes.items()}
        for path, route in routes.items():
            at, shows = {_load(arc): forced[_load(arc)] for arc in route}, [(path, "<=", most[path])]
            yield _cases(path, [_sum(dict.fromkeys(at, -1), shows, {path: weight}, at)], [], shows)
        spare = sum(most.values()) - layout.calibration.size
        yield _sum({_total(layout.calibration): 1}, [(path, ">=", most[path] - spare) for path in routes])
        totals = {_total(k): 2 for k in (layout.calibration, layout.light, layout.heavy)}
        shows = [(name, sign, load) for name, load in forced.items() for sign in ("<=", ">=")]
        yield _sum(dict.fromkeys(forced, -1) | totals, shows, dict.fromkeys(routes, weight), forced)

    def close_side_routes(self) -> Iterator[Document]:
        """Lemmas 2.6 to 2.8: the bypasses and the bins' exits are full, which fixes the chains' loads."""
        layout = self.layout
        bypasses = {min(route, key=lambda arc: arc.capacity).id for route in layout.short_routes}
        others = [
            (name, "<=", 0)
            for (commodity, path), name in self.names.items()
            if commodity != layout.calibration.id and {path[0], path[-1]} & bypasses
        ]
        yield _sum({f"arc:{name}": -1 for name in sorted(bypasses)} | {_total(layout.calibration): 1}, others)
        terms: dict[str, Number] = {_total(layout.light): 1}
        for place in layout.bins:
            terms |= {_load(place.exit): -1, _load(place.bypass): 1}
        yield _sum(terms, [(self.path(layout.heavy, layout.light_route(*p)), "<=", 0) for p in self.pairs])
        for place in layout.bins:
            terms = {_load(place.chain[0]): 1, _load(place.chain_bypass): 1, _load(place.chain_exit): -1}
            yield from _pin(_load(place.chain[0]), place.chain_load, terms)

    def bound_crossings(self) -> Iterator[Document]:
        """Whichever commodities use a crossing, its level is at most the heavy commodity's ceiling."""
        for i, j in self.pairs:
            item, arc, level = self.layout.objects[i], self.crossing(i, j), _level(i, j)
            light, heavy = self.light[i, j], self.path(self.layout.heavy, self.layout.heavy_route(i, j))
            shows, load = [(level, "<=", item.heavy)], _load(arc)
            weight = (1 + self.ratio[i]) * (arc.capacity - item.light) ** 2
            if_light = _sum({level: 1, load: -self.ratio[i]}, shows, {light: weight}, {load: item.light})
            if_heavy = _sum({level: 1}, shows, {heavy: (arc.capacity - item.heavy) ** 2}, {load: item.heavy})
            if_neither = _sum({level: 1, load: 1}, [(level, "<=", 0)])
            yield _cases(light, [if_light], [_cases(heavy, [if_heavy], [if_neither], shows)], shows)

    def balance_nodes(self) -> Iterator[Document]:
        """Lemmas 2.9 and 2.10: what enters a node leaves it, so every level is at its ceiling."""
        layout = self.layout
        balance: list[Terms] = [
            {_load(item.entry): 1, _load(item.bypass): -1}
            | {name: -1 for j in self.bins for name in (_level(i, j), _load(self.crossing(i, j)))}
            for i, item in enumerate(layout.objects)
        ]
        scaled: Terms = {
            name: sign / self.ratio[i] for i in self.objects for name, sign in balance[i].items()
        }
        ceilings = [(_level(i, j), ">=", layout.objects[i].heavy) for i, j in self.pairs]
        yield _sum({**scaled, _total(layout.light): 1}, ceilings)
        for i, item in enumerate(layout.objects):
            yield from _pin(_sent(i), item.light, {**balance[i], _sent(i): self.ratio[i]})
            yield _sum({_sent(i): -1}, [(self.light[i, j], "<=", item.light) for j in self.bins])
        step = layout.objects[0].heavy - layout.objects[0].light
        for j, place in enumerate(layout.bins):
            leaving = {_load(place.exit): 1, _load(place.bypass): -1}
            yield from _pin(_size(j), place.room / self.unit, {**_negated(leaving), _size(j): self.unit})
            entering = {name: -1 for i in self.objects for name in (_level(i, j), _load(self.crossing(i, j)))}
            terms: Terms = {**entering, **leaving, _load(place.chain[0]): 1, _count(j): step}
            yield from _pin(_count(j), layout.slots, terms)

    def refute(self, refutation: Refutation, objects: Sequence[int], bins: Sequence[int]) -> list[Document]:
        """The pivot object can join none of `bins`, yet it must send its share of the light commodity."""
        pivot = objects[refutation.pivot]
        steps = [self._exclude(pivot, j, refutation.filling, [], objects, bins) for j in bins]
        return [*steps, _sum({_sent(pivot): 1}, None)]

    def _exclude(
        self, i: int, j: int, filling: Filling, chosen: list[int], objects: Sequence[int], bins: Sequence[int]
    ) -> Document:
        """Object `i` does not join the `chosen` ones in bin `j`."""
        item, arc, path = self.layout.objects[i], self.crossing(i, j), self.light[i, j]
        chosen, other_bins = [*chosen, i], [other for other in bins if other != j]
        shows: list[Claim] = [(path, ">=", item.light), *((self.light[i, k], "<=", 0) for k in other_bins)]
        terms: Terms = {_level(i, j): 1, _sent(i): -self.ratio[i] / 2}
        steps = [_sum(terms, shows, {path: (arc.capacity - item.light) ** 2}, {_load(arc): item.light})]
        steps += [self._exclude(objects[k], j, then, chosen, objects, bins) for k, then in filling.tries]
        if isinstance(filling.end, Overrun):
            steps.append(_sum({_size(j): filling.end.size, _count(j): filling.end.count}, None))
        else:
            left = [other for other in objects if other not in chosen]
            steps.append(_sum({_count(j): -1}, [(self.light[other, j], "<=", 0) for other in left]))
            steps += self.refute(filling.end, left, other_bins)
        return _cases(path, steps, [], [(path, "<=", 0)])


def _load(arc: Arc) -> str:
    return f"arc:{arc.id}"


def _total(commodity: Commodity) -> str:
    return f"commodity:{commodity.id}"


def _level(i: int, j: int) -> str:
    return f"sum:level{i + 1}.{j + 1}"


def _sent(i: int) -> str:
    return f"sum:sent{i + 1}"


def _size(j: int) -> str:
    return f"sum:size{j + 1}"


def _count(j: int) -> str:
    return f"sum:count{j + 1}"


def _sum(
    terms: Terms, shows: Sequence[Claim] | None, delays: Terms | None = None, at: Terms | None = None
) -> Document:
    tangents = {"delays": _texts(delays), "at": _texts(at)} if delays and at else {}
    return {"rule": "sum", **tangents, "terms": _texts(terms), "shows": _claims(shows)}


def _cases(path: str, used: list[Document], unused: list[Document], shows: Sequence[Claim]) -> Document:
    return {"rule": "cases", "path": path, "used": used, "unused": unused, "shows": _claims(shows)}


def _pin(name: str, value: Number, terms: Terms) -> list[Document]:
    """Both bounds on a quantity, from an identity in which it has a positive weight and the rest is fixed."""
    return [_sum(terms, [(name, "<=", value)]), _sum(_negated(terms), [(name, ">=", value)])]


def _negated(terms: Terms) -> dict[str, Number]:
    return {name: -weight for name, weight in terms.items()}


def _texts(terms: Terms) -> dict[str, str]:
    return {name: str(weight) for name, weight in terms.items()}


def _claims(shows: Sequence[Claim] | None) -> object:
    return CONTRADICTION if shows is None else [[name, sign, str(bound)] for name, sign, bound in shows]
