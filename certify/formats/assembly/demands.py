"""A source's demands between the network's own nodes, without those that ask for nothing."""

from certify.formats.source import Demand, Source, counted, listing, require_distinct, unknown
from certify.formats.text.tables import name_matcher
from certify.problem.errors import InputError, quoted
from certify.problem.limits import MAX_DEMANDS


def usable_demands(source: Source, linked: set[str], notes: list[str]) -> list[Demand]:
    """The demands that count. Each must be between nodes that are `linked`."""
    if len(source.demands) > MAX_DEMANDS:
        raise InputError(f"{source.where}: there are more than {MAX_DEMANDS:,} demands")
    kind = "commodity" if source.is_instance else "demand"
    require_distinct(kind, ((demand.id, demand.where) for demand in source.demands))
    renamed = _renamed(source, notes)
    demands, empty, local = [], [], []
    for demand in source.demands:
        tail, head = renamed.get(demand.source, demand.source), renamed.get(demand.target, demand.target)
        if tail == head:
            local.append(demand.id or f"{tail}>{head}")
        elif not demand.size.value:
            empty.append(demand.id or f"{tail}>{head}")
        elif tail in linked and head in linked:
            demands.append(demand._replace(source=tail, target=head) if renamed else demand)
        else:
            lonely = head if tail in linked else tail
            raise InputError(f"{demand.where}: node {quoted(lonely)} has a demand but no link")
    for dropped, reason in ((empty, "of size zero"), (local, "from a node to itself")):
        if dropped:
            notes.append(f"dropped {counted(len(dropped), 'demand')} {reason}: {listing(dropped)}")
    if not demands:
        state = "every demand is zero or from a node to itself" if source.demands else "there are no demands"
        raise InputError(f"{source.where}: {state}; give --demands FILE, or --gravity SEED to make some up")
    return demands


def _renamed(source: Source, notes: list[str]) -> dict[str, str]:
    """The nodes that the demands call otherwise: in another case, or by their ids."""
    places: dict[str, str] = {}
    for demand in source.demands:
        places.setdefault(demand.source, demand.where)
        places.setdefault(demand.target, demand.where)
    nodes, aliases = set(source.nodes), source.aliases
    by_name, by_id = name_matcher(nodes), name_matcher(aliases)
    names = {typed: name for typed in places if (name := by_name(typed)) in nodes}
    ids = {typed: aliases[alias] for typed in places if (alias := by_id(typed)) in aliases}
    for typed, where in places.items():
        if typed not in names and typed not in ids:
            raise unknown("node", typed, where, source.node_names)
    if len(names) < len(places):
        # Where ids are in use, one that is also another node's name is read as an id only if all are ids.
        doubtful = [typed for typed in ids if names.get(typed, ids[typed]) != ids[typed]]
        if doubtful and len(ids) < len(places):
            raise InputError(
                f"{places[doubtful[0]]}: {quoted(doubtful[0])} is one node's name and another's id; "
                "call all nodes by name, or all by id"
            )
        notes.append(f"matched to nodes by their ids: {listing(ids)}")
        names |= ids
    if respelt := [typed for typed in places if typed not in nodes and typed not in aliases]:
        notes.append(f"matched to nodes regardless of case: {listing(sorted(respelt))}")
    return {typed: name for typed, name in names.items() if typed != name}
