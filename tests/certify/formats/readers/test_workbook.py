"""Workbooks. Those made here have the few parts of .xlsx that a reader needs."""

import io
import re
import zipfile
from fractions import Fraction as F
from pathlib import Path

import pytest

from certify.formats.text import workbook_cells, workbooks
from certify.problem.errors import InputError
from dcmcf.api.loading import load
from tests.certify.formats.samples import links_of, read, traffic_of

HERE = Path(__file__).parent
EXAMPLES = HERE.parents[3] / "examples"
KINDS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
LINKS = [["from", "to", "capacity (Mbit/s)"], ["A", "B", 100], ["B", "C", 50]]
DEMANDS = [["from", "to", "demand (Mbit/s)"], ["A", "C", 10]]


def sheet_xml(rows):
    def cell(value, place):
        if isinstance(value, bytes):
            return f'<c r="{place}"{value.decode()}</c>'
        if isinstance(value, str):
            return f'<c r="{place}" t="inlineStr"><is><t>{value}</t></is></c>' if value else ""
        return f'<c r="{place}"><v>{value!r}</v></c>'

    lines = (
        "".join(cell(value, f"{chr(65 + j)}{i}") for j, value in enumerate(row))
        for i, row in enumerate(rows, 1)
    )
    return (
        "<worksheet><sheetData>"
        + "".join(f"<row>{line}</row>" for line in lines)
        + "</sheetData></worksheet>"
    )


def xlsx(sheets, hidden=()):
    buffer, listed, relations = io.BytesIO(), "", ""
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for i, (title, rows) in enumerate(sheets.items()):
            archive.writestr(
                f"xl/worksheets/sheet{i}.xml", rows if isinstance(rows, str) else sheet_xml(rows)
            )
            listed += (
                f'<sheet name="{title}" r:id="r{i}" state="{"hidden" if title in hidden else "visible"}"/>'
            )
            relations += (
                f'<Relationship Id="r{i}" Type="{KINDS}/worksheet" Target="worksheets/sheet{i}.xml"/>'
            )
        archive.writestr(
            "xl/workbook.xml", f'<workbook xmlns:r="{KINDS}"><sheets>{listed}</sheets></workbook>'
        )
        archive.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{relations}</Relationships>")
        main = f'<Relationship Id="r" Type="{KINDS}/officeDocument" Target="xl/workbook.xml"/>'
        archive.writestr("_rels/.rels", f"<Relationships>{main}</Relationships>")
    return buffer.getvalue()


@pytest.fixture
def in_process(monkeypatch):
    monkeypatch.setattr(workbooks, "_ask", lambda data, _: workbook_cells.read_cells(data))


@pytest.mark.parametrize(
    "file", [EXAMPLES / "islands.xlsx", HERE / "workbooks/islands.xls", HERE / "workbooks/islands.ods"]
)
def test_a_workbook_reads_as_its_csv_files_do(file):
    expected, found = (
        load(EXAMPLES / "islands-links.csv", demands=EXAMPLES / "islands-demands.csv"),
        load(file),
    )
    assert (found.arcs, found.commodities, found.units) == (
        expected.arcs,
        expected.commodities,
        expected.units,
    )


def test_sheets_are_told_by_what_they_hold(tmp_path, in_process):
    matrix = [["Traffic (Mbit/s)", "A", "B", "C"], ["A", "", 1, 10]]
    delays = [["", "B"], ["A", 3]]
    sheets = {"Read me": [["Plan"]], "Sheet1": matrix, "Delays": delays, "Sheet2": LINKS, "Old": LINKS}
    instance, notes = read(tmp_path, xlsx(sheets, hidden=["Old"]))
    assert (links_of(instance)["BC"], traffic_of(instance)) == (50, {"AB": 1, "AC": 10})
    assert "links from the sheet 'Sheet2' and the demands from the sheet 'Sheet1'" in notes
    assert "sheets not used: 'Delays', 'Old', 'Read me'" in notes


def test_a_title_decides_between_sheets_with_one_header(tmp_path, in_process):
    header = ["from", "to", "Mbps"]
    instance, _ = read(tmp_path, xlsx({"Peak": [header, DEMANDS[1]], "Circuits": [header, *LINKS[1:]]}))
    assert (links_of(instance)["AB"], traffic_of(instance)) == (100, {"AC": 10})


def test_rival_sheets_are_not_guessed_between(tmp_path, in_process):
    book = xlsx({"Net": LINKS, "2026": DEMANDS, "2027": [DEMANDS[0], ["A", "C", 20]]})
    with pytest.raises(InputError, match="'2026', '2027' could each hold the demands; give --map demands="):
        read(tmp_path, book)
    assert traffic_of(read(tmp_path, book, map="demands=2027")[0]) == {"AC": 20}
    assert traffic_of(read(tmp_path, book, xlsx({"Peak": DEMANDS}))[0]) == {"AC": 10}
    with pytest.raises(InputError, match="no column, attribute or sheet is called 'Nett'"):
        read(tmp_path, book, gravity=0, map="links=Nett")


def test_cells_keep_their_meaning(tmp_path, in_process):
    rows = [["from", "to", "Mbps"], [1, 2, 2.125, "", "a side note"], ["", 3, 0.1 + 0.2], [2, 3, "7,5"]]
    merged = '<mergeCells><mergeCell ref="A2:A3"/></mergeCells></worksheet>'
    instance, _ = read(tmp_path, xlsx({"Links": sheet_xml(rows).replace("</worksheet>", merged)}), gravity=0)
    assert [links_of(instance)[pair] for pair in ("12", "13", "23")] == [F("2.125"), F("0.3"), F("7.5")]


def test_cells_without_a_value_are_noted(tmp_path, in_process):
    cells = [b' t="e"><v>#REF!</v>', b"><f>1+1</f><v/>", b"><f>2+2</f><v>4</v>", b' t="str"><f>""</f><v></v>']
    matrix = [["Mbps", "A", "B", "C"], ["A", *cells[:3]], ["B", cells[3], "", ""]]
    instance, notes = read(tmp_path, xlsx({"Links": LINKS, "Demands": matrix}))
    assert traffic_of(instance) == {"AC": 4}
    assert "2 cells with an error or an uncalculated formula" in notes


@pytest.mark.parametrize(
    ("records", "count"),
    [
        ("0502 0800 {cell} 0701 ffff 0c00" + "00" * 12, 1),
        ("0502 0800 {cell} 0000 ffff 0c00" + "00" * 12, 0),
        ("0600 1800 {cell} 02001700 0000ffff 0000 00000000 0200 1c17", 1),
        ("0600 1800 {cell} 01000000 0000ffff 0000 00000000 0200 1d00", 0),
    ],
    ids=["#DIV/0!", "FALSE", "=#REF!", "=FALSE"],
)
def test_errors_in_xls_are_counted(records, count):
    data = (HERE / "workbooks/islands.xls").read_bytes()
    two_texts = re.search(rb"\xfd\x00\x0a\x00(.{6}).{4}\xfd\x00\x0a\x00.{10}", data, re.DOTALL)
    changed = data.replace(two_texts[0], bytes.fromhex(records.format(cell=two_texts[1].hex())))
    assert workbook_cells.read_cells(changed)["valueless"] == count


def test_a_sheet_of_demands_that_lacks_a_column_names_it(tmp_path, in_process):
    sheets = {"Sites": [["name", "x"], ["A", 1]], "Peak": [["from", "to", "busy hour"], DEMANDS[1]]}
    book = xlsx({"Links": LINKS, **sheets})
    for demands in (None, book):
        with pytest.raises(InputError, match=r"'Peak': row 1: .* no column .size.; name it with --map size="):
            read(tmp_path, book, demands)
    assert traffic_of(read(tmp_path, book, map="size=busy hour (Mbit/s)")[0]) == {"AC": 10}


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"Links": [*LINKS, ["C", "D", -1]]}, "sheet 'Links': row 4, capacity: '-1' is negative"),
        ({"Links": [["from", "sink", "bw"], ["A", "B", 1]]}, 'row 1: the header has no column "to"'),
        ({"Demands": DEMANDS}, "goes to --demands"),
        ({"Sheet1": DEMANDS}, "this table holds demands"),
    ],
)
def test_a_fault_has_its_sheet_and_row(tmp_path, in_process, sheets, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, xlsx(sheets), gravity=0)


@pytest.mark.parametrize(("corner", "message"), [("ALZ90000", "stray cell"), ("ALZ2000", "1,000,000 cells")])
def test_a_far_cell_costs_one_line(tmp_path, corner, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, xlsx({"Links": sheet_xml(LINKS).replace('r="C3"', f'r="{corner}"')}))


def test_what_unpacks_to_too_much_is_not_unpacked(monkeypatch):
    monkeypatch.setattr(workbook_cells, "MAX_UNPACKED_BYTES", 2**20)
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MiB"):
        workbook_cells.read_cells(xlsx({"Links": " " * 2**20}))
