"""Which links go both ways."""

from collections import Counter
from collections.abc import Sequence

from certify.formats.assembly.options import Options
from certify.formats.source import Link, Source, counted
from certify.problem.errors import quoted

_ROWS_NAMED = 6


def two_way_links(links: Sequence[Link], source: Source, options: Options, notes: list[str]) -> list[bool]:
    """For each link, whether it is two-way.

    One that does not say is, unless it seems to be half of a pair: because all links have an opposite,
    because those between its ends are as many each way, or because an opposite one says that it is one-way.
    """
    if options.directed is not None:
        return [not options.directed] * len(links)
    listed = Counter((link.source, link.target) for link in links)

    def opposite(link: Link) -> int:
        return listed[link.target, link.source]

    one_way = {(link.source, link.target) for link in links if link.directed}
    are_all_opposed = all(map(opposite, links))
    two_way, halves, uneven = [], [], []
    for link in links:
        is_doubtful = link.directed is None and opposite(link) > 0
        is_even = opposite(link) == listed[link.source, link.target]
        is_half = is_doubtful and (is_even or are_all_opposed or (link.target, link.source) in one_way)
        two_way.append(not (link.directed or is_half))
        if is_half:
            halves.append(link)
        if is_doubtful and not is_even:
            uneven.append(link)

    if halves:
        example = "" if are_all_opposed else f", as with {_between(halves[0], links)}"
        notes.append(
            f"{counted(len(halves), 'link')} listed in both directions are taken as one-way{example} "
            "(--undirected)"
        )
    if uneven:
        fate = "one-way (--undirected)" if uneven[0] in halves else "a two-way circuit (--directed)"
        notes.append(f"{_between(uneven[0], links)} are not as many each way: each is taken as {fate}")
    if any(two_way):
        notes.append(
            f"{counted(sum(two_way), 'link')} taken as two-way, with the full capacity each way (--directed)"
        )
    if not source.is_instance and (lone := sum(bool(link.directed) and not opposite(link) for link in links)):
        notes.append(f"{counted(lone, 'link')} with no way back: the source says one-way (--undirected)")
    return two_way


def _between(link: Link, links: Sequence[Link]) -> str:
    """The links between the ends of `link`, by their places."""
    first, *others = [
        other.where for other in links if {other.source, other.target} == {link.source, link.target}
    ]
    file = first.rpartition(": ")[0]
    places = [first, *(place.removeprefix(f"{file}: ") for place in others[: _ROWS_NAMED - 1])]
    more = ", ..." if len(others) >= _ROWS_NAMED else ""
    return f"the links between {quoted(link.source)} and {quoted(link.target)} ({', '.join(places)}{more})"
