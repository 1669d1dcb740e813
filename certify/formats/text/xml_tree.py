"""XML as a tree with line numbers and without namespaces. No entity is ever defined, fetched or expanded."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from certify.formats.text.decoding import line_at
from certify.formats.text.tables import clean_name
from certify.problem.errors import InputError
from certify.problem.limits import MAX_ITEMS, MAX_NESTING

_TRUNCATED = (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN)


@dataclass(slots=True)
class Element:
    """An element of the file `file`."""

    tag: str
    attributes: dict[str, str]
    file: str
    line: int
    text: str = ""
    children: list["Element"] = field(default_factory=list)

    @property
    def where(self) -> str:
        """The file and the line."""
        return f"{self.file}: line {self.line}"

    def all(self, path: str) -> list["Element"]:
        """The elements at `path`, such as "links/link"."""
        found = [self]
        for tag in path.split("/"):
            found = [child for parent in found for child in parent.children if child.tag == tag]
        return found

    def within(self, tag: str) -> Iterator["Element"]:
        """The elements with `tag` at any depth below this one."""
        for child in self.children:
            if child.tag == tag:
                yield child
            yield from child.within(tag)

    def value(self, path: str, default: str | None = None) -> str:
        """The text of the one element at `path`, which must be there unless there is a `default`."""
        found = self.all(path)
        if len(found) > 1:
            raise InputError(f"{found[1].where}: <{path}> is repeated")
        if found:
            return found[0].text
        if default is None:
            raise InputError(f"{self.where}: <{self.tag}> has no <{path}>")
        return default

    def attribute(self, name: str) -> str:
        """An attribute that must be there."""
        if name not in self.attributes:
            raise InputError(f'{self.where}: <{self.tag}> has no "{name}"')
        return clean_name(self.attributes[name])


def parse_xml(text: str, name: str) -> Element:
    """The root element."""
    if text.count("<") - text.count("</") > MAX_ITEMS or text.count("=") > MAX_ITEMS:
        raise InputError(f"{name}: the file has more than {MAX_ITEMS:,} elements or attributes")
    body = text.lstrip()
    skipped = line_at(text, len(text) - len(body)) - 1
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    document = Element("", {}, name, 0)
    open_elements: list[tuple[Element, list[str]]] = [(document, [])]

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag.rpartition(":")[2], attributes, name, parser.CurrentLineNumber + skipped)
        if len(open_elements) > MAX_NESTING:
            raise InputError(f"{element.where}: elements are nested more than {MAX_NESTING} deep")
        open_elements[-1][0].children.append(element)
        open_elements.append((element, []))

    def end(_tag: str) -> None:
        element, pieces = open_elements.pop()
        element.text = clean_name("".join(pieces))

    def refuse(*_: object) -> None:
        line = parser.CurrentLineNumber + skipped
        raise InputError(
            f"{name}: line {line}: XML entities and declarations are not expanded; remove the DOCTYPE"
        )

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda piece: open_elements[-1][1].append(piece)
    parser.EntityDeclHandler = parser.AttlistDeclHandler = parser.SkippedEntityHandler = refuse
    try:
        parser.Parse(body.encode(errors="replace"), True)
    except expat.ExpatError as error:
        reason = expat.errors.messages[error.code]
        reason = (
            "the XML ends too soon; is the file truncated?"
            if reason in _TRUNCATED
            else f"not valid XML: {reason}"
        )
        raise InputError(f"{name}: line {error.lineno + skipped}: {reason}") from None
    return document.children[0]
