"""Formulas as MathML, which browsers typeset with no script and no download."""

import html
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element
from markupsafe import Markup

from proofs.results import Line

_LEAD = re.compile(r"(?P<indent>(?:\\quad )*)\\text\{(?P<words>.*?) \} (?P<formula>.*)")
_CONNECTIVES = {"∧", "∨", "⇒", "⟺", ":", ":="}
_BREAKS = _CONNECTIVES | {"≤", "≥", "<", ">", "=", "+"}


def typeset(line: Line) -> Markup:
    """The line as HTML that can wrap. What cannot be typeset faithfully is shown in its text form."""
    lead = _LEAD.fullmatch(line.latex)
    row = _row(lead["formula"] if lead else line.latex)
    if row is None:
        return Markup('<span class="untypeset">{}</span>').format(line.text)
    formula = Markup("<wbr>".join(tostring(piece, encoding="unicode") for piece in _pieces(row)))
    if not lead:
        return formula
    # The converter does not read LaTeX's text mode, and the text form begins with the same words.
    words = " ".join(line.text.split()[: len(lead["words"].split())])
    indent = 1.5 * lead["indent"].count("quad")
    return Markup('<span class="step" style="margin-left:{:g}em">{} {}</span>').format(indent, words, formula)


def _row(latex: str) -> Element | None:
    try:
        row = convert_to_element(latex.replace(r"\epsilon", r"\varepsilon").replace(":=", "≔"))[0]
    except Exception:  # The converter's errors have no other class in common.
        return None
    for node in row.iter():
        if node.text:
            node.text = html.unescape(node.text).replace("≔", ":=")
            if "\\" in node.text:
                return None
            if node.text in _CONNECTIVES:
                node.tag = "mo"
                node.attrib |= {"lspace": "0.1em" if node.text == ":" else "0.5em", "rspace": "0.5em"}
            elif node.text == "|":
                node.attrib |= {"lspace": "0", "rspace": "0"}
    return row


def _pieces(row: Element) -> Iterator[Element]:
    """Browsers do not break a <math> element across lines, so each operator ends one."""
    piece = Element("math", displaystyle="true")
    for node in row:
        if node.text == "−" and (not len(piece) or piece[-1].text in ("(", ",")):
            node.set("form", "prefix")
        piece.append(node)
        if node.tag == "mo" and node.text in _BREAKS:
            node.set("form", "infix")
            yield piece
            piece = Element("math", displaystyle="true")
    if len(piece):
        yield piece
