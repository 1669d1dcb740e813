"""Formulas as MathML, which browsers typeset with no script and no download."""

import html
import re
from collections.abc import Iterator
from itertools import accumulate
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element
from markupsafe import Markup

from proofs.kernel.results import Line

_LEAD = re.compile(r"(?P<indent>(?:\\quad )*)\\text\{(?P<words>.*?) \} (?P<formula>.*)")
_CONNECTIVES = {"∧", "∨", "⇒", "⟺", ":", ":="}
_BREAKS = _CONNECTIVES | {"≤", "≥", "<", ">", "="}
_SCRIPT = re.compile(r"(?<=\w)([_^])([^\W_]+(?:_[^\W_]+)*)")
_LONG_LINE, _LONG_PIECE = 90, 20


def typeset(line: Line) -> Markup:
    """The line as HTML that can wrap. What cannot be typeset faithfully is shown in its text form."""
    lead = _LEAD.fullmatch(line.latex)
    row = _row(lead["formula"] if lead else line.latex)
    if row is None:
        return Markup('<span class="untypeset">{}</span>').format(prose(line.text))
    formula = Markup("".join(_pieces(row, stacked=len(line.text) > _LONG_LINE)))
    if not lead:
        return formula
    # The converter does not read LaTeX's text mode, and the text form begins with the same words.
    words = " ".join(line.text.split()[: len(lead["words"].split())])
    indent = 1.5 * lead["indent"].count("quad")
    return Markup('<span class="step" style="margin-left:{:g}em">{} {}</span>').format(indent, words, formula)


def prose(text: str) -> Markup:
    """A sentence in which symbols such as v_j^N have their indices lowered and raised."""

    def script(match: re.Match[str]) -> str:
        tag = "sub" if match[1] == "_" else "sup"
        return f"<{tag}>{match[2].replace('_', ',')}</{tag}>"

    return Markup(_SCRIPT.sub(script, html.escape(text)))


def _row(latex: str) -> Element | None:
    if r"\text{" in latex:
        return None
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


def _pieces(row: Element, *, stacked: bool) -> Iterator[str]:
    """Browsers do not break a <math> element across lines, so an operator ends one.

    If `stacked`, a line ends at the loosest connective, so that the layout cannot suggest another grouping.
    """
    depths = accumulate(sum((part.text == "(") - (part.text == ")") for part in node.iter()) for node in row)
    outermost = [node for node, depth in zip(row, depths, strict=True) if not depth]
    loosest = next((sign for sign in "⟺⇒∨∧" if any(node.text == sign for node in outermost)), None)
    piece = Element("math", displaystyle="true")
    for node in row:
        if node.text == "−" and (not len(piece) or piece[-1].text in ("(", ",")):
            node.set("form", "prefix")
        piece.append(node)
        if node.tag == "mo" and (node.text in _BREAKS or (node.text == "+" and len(piece) > _LONG_PIECE)):
            node.set("form", "infix")
            yield tostring(piece, encoding="unicode")
            yield "<br>" if stacked and node.text == loosest and node in outermost else "<wbr>"
            piece = Element("math", displaystyle="true")
    if len(piece):
        yield tostring(piece, encoding="unicode")
