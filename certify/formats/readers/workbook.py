"""Which sheets of a workbook hold the links and the demands."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import TypeVar

from certify.formats.readers.lists import (
    DEMAND_FIELDS,
    LINK_FIELDS,
    demand_header,
    link_header,
    read_demands,
    read_links,
)
from certify.formats.readers.matrix import matrix_header, read_matrix
from certify.formats.readers.reading import Reading
from certify.formats.readers.vocabulary import SHEETS
from certify.formats.source import Source, counted, listing, unused
from certify.formats.text.grids import Grid
from certify.formats.text.headings import key
from certify.formats.text.tables import Headed, fields_named, no_header
from certify.formats.text.workbooks import Workbook
from certify.problem.errors import InputError, quoted

_Found = TypeVar("_Found")


def workbook_network(book: Workbook, name: str, reading: Reading, *, with_demands: bool) -> Source:
    """The links of a workbook, and its demands if it has any and they are wanted."""
    title, headed = _link_sheet(book, name, reading)
    source, taken = read_links(headed, reading), {"links": title}
    others = {other: grid for other, grid in book.sheets.items() if other != title}
    if with_demands and (found := _demands(others, name, reading, set(source.nodes))):
        taken["demands"], traffic = found
        source = replace(source, demands=traffic.demands, notes=(*source.notes, *traffic.notes))
    return replace(source, where=name, notes=(*_notes(book, name, taken), *source.notes))


def workbook_demands(book: Workbook, name: str, reading: Reading, nodes: Collection[str]) -> Source:
    """The demands of a workbook, for a network that has the `nodes`."""
    found = _demands(book.sheets, name, reading, nodes)
    if found is None:
        raise InputError(
            f"{name}: no sheet has the columns from, to and demand, or a matrix with the network's nodes "
            "along its top; name other columns or a sheet with --map FIELD=NAME"
        )
    title, source = found
    return replace(source, notes=(*_notes(book, name, {"demands": title}), *source.notes))


def _link_sheet(book: Workbook, name: str, reading: Reading) -> tuple[str, Headed]:
    offered = _offered(book.sheets, "links", reading)
    found = {title: headed for title, grid in offered.items() if (headed := link_header([grid], reading))}
    if not offered:
        raise InputError(f"{name}: no sheet holds links; a workbook of demands goes to --demands")
    if not found:
        raise no_header(list(offered.values()), reading.links, LINK_FIELDS)
    with_capacity = {
        title: headed
        for title, headed in found.items()
        if "capacity" in fields_named(headed.header, reading.links)
    }
    return _only(with_capacity or found, "links", name, reading)


def _demands(
    sheets: Mapping[str, Grid], name: str, reading: Reading, nodes: Collection[str]
) -> tuple[str, Source] | None:
    found, offered = {}, _offered(sheets, "demands", reading)
    for title, grid in offered.items():
        if headed := demand_header([grid], reading, nodes):
            found[title] = headed, read_demands
        elif headed := matrix_header([grid], nodes):
            found[title] = headed, read_matrix
    if not found:
        for grid in offered.values():
            if len((error := no_header([grid], reading.demands, DEMAND_FIELDS)).lacking) == 1:
                raise error
        return None
    title, (headed, read) = _only(found, "demands", name, reading)
    return title, read(headed, reading, nodes)


def _offered(sheets: Mapping[str, Grid], role: str, reading: Reading) -> dict[str, Grid]:
    """The sheet that the user chose for `role`, or else those that are not marked for the other role."""
    [other] = SHEETS.keys() - {role}

    def is_chosen(title: str, role: str) -> bool:
        return key(title) in map(key, reading.names.get(role, ()))

    def is_for_other(title: str) -> bool:
        return is_chosen(title, other) or bool(SHEETS[other].search(title) and not SHEETS[role].search(title))

    chosen = {title: grid for title, grid in sheets.items() if is_chosen(title, role)}
    return chosen or {title: grid for title, grid in sheets.items() if not is_for_other(title)}


def _only(found: Mapping[str, _Found], role: str, name: str, reading: Reading) -> tuple[str, _Found]:
    """The one sheet that could serve, or else the one whose title says so."""
    found = {title: value for title, value in found.items() if SHEETS[role].search(title)} or found
    if len(found) > 1:
        raise InputError(
            f"{name}: the sheets {listing(found)} could each hold the {role}; give --map {role}=SHEET"
        )
    [(title, value)] = found.items()
    reading.meet(role, title)
    return title, value


def _notes(book: Workbook, name: str, taken: Mapping[str, str]) -> list[str]:
    which = " and ".join(f"the {role} from the sheet {quoted(title)}" for role, title in taken.items())
    notes = [
        f"{name}: read {which}",
        *unused(name, "sheets", {*book.sheets, *book.hidden} - {*taken.values()}),
    ]
    if book.valueless:
        notes.append(
            f"{name}: {counted(book.valueless, 'cell')} with an error or an uncalculated formula taken as "
            "empty; if a table needs one, mend it in a spreadsheet program and save again"
        )
    return notes
