"""SNDlib's native text format, for networks and for demand matrices."""

import re
from collections.abc import Iterator

from certify.formats.readers.sndlib import Collector, require_version
from certify.formats.source import Source
from certify.formats.text.tables import clean_name
from certify.problem.errors import InputError, quoted
from certify.problem.limits import MAX_WORDS

_TOKEN = re.compile(r"[()]|[^\s()]+")
_META = re.compile(r"\s*META\s*\(\s*", re.IGNORECASE)


def parse_sndlib_native(text: str, name: str) -> Source:
    """Read the file `name`, whose content is `text`."""
    collector = Collector(name)
    tokens = _Tokens(_scan(text, collector), name)
    items = {"NODES": _node, "LINKS": _link, "DEMANDS": _demand, "ADMISSIBLE_PATHS": _paths}
    seen = set()
    while tokens.next is not None:
        where, section = tokens.where, tokens.word("a section").upper()
        if section not in items or section in seen:
            raise InputError(f"{where}: {quoted(section)} is not a section, or is repeated")
        seen.add(section)
        tokens.expect("(")
        while tokens.next != ")":
            items[section](tokens, collector, tokens.where, clean_name(tokens.word("an id")))
            while tokens.next == "(":
                if tokens.group():
                    collector.ignored.add("options")
        tokens.expect(")")
    return collector.source()


class _Tokens:
    """Words and brackets, with one of look-ahead."""

    def __init__(self, tokens: Iterator[tuple[int, str]], name: str) -> None:
        self._tokens, self._name = tokens, name
        self._line, self._count = 1, 0
        self.next: str | None = None
        self._advance()

    @property
    def where(self) -> str:
        return f"{self._name}: line {self._line}"

    def word(self, what: str) -> str:
        word = self.next
        if word is None or word in "()":
            raise self._unexpected(what)
        self._advance()
        return word

    def expect(self, bracket: str) -> None:
        if self.next != bracket:
            raise self._unexpected(f'"{bracket}"')
        self._advance()

    def group(self) -> list[str]:
        self.expect("(")
        words = []
        while self.next != ")":
            words.append(clean_name(self.word('")"')))
        self._advance()
        return words

    def _advance(self) -> None:
        self._line, self.next = next(self._tokens, (self._line, None))
        self._count += 1
        if self._count > MAX_WORDS:
            raise InputError(f"{self.where}: the file has more than {MAX_WORDS:,} words")

    def _unexpected(self, what: str) -> InputError:
        found = "the end of the file; is it truncated?" if self.next is None else quoted(self.next)
        return InputError(f"{self.where}: expected {what}, found {found}")


def _scan(text: str, collector: Collector) -> Iterator[tuple[int, str]]:
    """The tokens outside comments, the header and the META section, whose values are free text."""
    in_meta = False
    for number, whole_line in enumerate(text.split("\n"), 1):
        line, where = whole_line.partition("#")[0].strip(), f"{collector.file}: line {number}"
        if in_meta:
            in_meta = line != ")"
            if line and in_meta:
                key, _, value = line.partition("=")
                collector.meta(key.strip(), value.strip(), where)
        elif line.startswith("?"):
            _header(line, where)
        elif meta := _META.match(line):
            in_meta = line[meta.end() :] != ")"
        else:
            for token in _TOKEN.finditer(line):
                yield number, token[0]
    if in_meta:
        raise InputError(f"{where}: the file ends inside the META section; is it truncated?")


def _header(line: str, where: str) -> None:
    fields = {
        key.strip(): value.strip() for key, _, value in (p.partition(":") for p in line.lower().split(";"))
    }
    if fields.get("type", "network") != "network":
        raise InputError(f"{where}: this SNDlib file holds a {quoted(fields['type'])}, not a network")
    require_version(fields.get("version", "1.0"), where)


def _node(tokens: _Tokens, collector: Collector, where: str, name: str) -> None:
    coordinates = tokens.group() if tokens.next == "(" else []
    collector.node(name, [value.rstrip(",") for value in coordinates], where)


def _link(tokens: _Tokens, collector: Collector, where: str, name: str) -> None:
    ends = tokens.group()
    installed = tokens.word("the pre-installed capacity")
    costs = [tokens.word(f"the {kind} cost") for kind in ("pre-installed", "routing", "setup")]
    modules = tokens.group()
    if len(modules) % 2:
        raise InputError(f"{where}: modules come in pairs of capacity and cost")
    collector.link(name, ends, installed, modules[::2], costs + modules[1::2], where)


def _demand(tokens: _Tokens, collector: Collector, where: str, name: str) -> None:
    ends = tokens.group()
    unit, value, hops = (tokens.word(f"the {what}") for what in ("routing unit", "demand value", "hop limit"))
    collector.demand(name, ends, unit, value, hops, where)


def _paths(tokens: _Tokens, collector: Collector, where: str, name: str) -> None:
    tokens.expect("(")
    paths, bare = [], []
    while tokens.next != ")":
        word = tokens.word("a path")
        if tokens.next == "(":
            paths.append(tuple(tokens.group()))
        else:
            bare.append(clean_name(word))
    tokens.expect(")")
    # SNDlib's description also shows a lone path with neither an id nor brackets of its own.
    collector.admissible(name, [*paths, tuple(bare)] if bare else paths, where)
