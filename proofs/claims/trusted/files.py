"""Claims files: lines of `given`, `let` and `claim`, in sections opened by `[name]`."""

import re
import unicodedata
from dataclasses import dataclass, field

from certify.problem.errors import InputError, quoted
from proofs.claims import limits
from proofs.claims.trusted.expressions import Parsed
from proofs.claims.trusted.parser import assemble, parse_definition, parse_statements
from proofs.claims.trusted.statements import Claim, Statement

_KEYWORD = re.compile(r"\s*(?ai:(claim|given|let))(?!\w)\s*:?")
_HEADING = re.compile(r"\[([^\[\]]*)\]")


@dataclass
class _Section:
    name: str = ""
    where: str = ""
    hypotheses: list[Statement] = field(default_factory=list)
    definitions: dict[str, Parsed] = field(default_factory=dict)
    variables: set[str] = field(default_factory=set)
    operands: int = 0
    """Those of the hypotheses."""
    goals: list[tuple[str, list[Statement], int, str]] = field(default_factory=list)
    """The text, the statements, the number of operands and the place of each claim."""

    def opened(self, name: str, where: str) -> "_Section":
        copies = list(self.hypotheses), dict(self.definitions), set(self.variables)
        return _Section(name, where, *copies, self.operands)


def parse_claims(text: str, file_name: str) -> list[Claim]:
    """The claims of a file. What stands before the first section is shared by all sections."""
    if len(text) > limits.MAX_FILE_CHARACTERS:
        raise InputError(f"{file_name}: longer than {limits.MAX_FILE_CHARACTERS} characters")
    sections, operands = [_Section()], 0
    for number, whole in enumerate(unicodedata.normalize("NFC", text).split("\n"), 1):
        line = "".join(" " if c.isspace() else c for c in whole.partition("#")[0]).rstrip()
        where = f"{file_name}: line {number}"
        if heading := _HEADING.fullmatch(line.lstrip()):
            name = " ".join(heading[1].split())
            if not name or any(section.name == name for section in sections):
                raise InputError(f"{where}: a section needs a name of its own, not {quoted(name)}")
            _limit(len(sections), limits.MAX_CLAIMS, "sections", where)
            sections.append(sections[0].opened(name, where))
        elif line:
            operands += _read_line(line, where, sections[-1])
            _limit(operands, limits.MAX_FILE_OPERANDS, "operands, with definitions written out", where)
    claims: list[Claim] = []
    operands = 0
    for section in sections:
        if section.name and not section.goals:
            raise InputError(f"{section.where}: the section {quoted(section.name)} has no claim")
        for formula, goals, count, where in section.goals:
            _limit(len(claims) + 1, limits.MAX_CLAIMS, "claims", where)
            operands += section.operands + count
            _limit(operands, limits.MAX_FILE_OPERANDS, "operands, with each claim's hypotheses", where)
            name = f"{section.name}: {formula}" if section.goals[1:] else section.name
            claims.append(assemble(name if section.name else formula, section.hypotheses, goals, where))
    if not claims:
        raise InputError(f"{file_name}: no line starts with 'claim'")
    return claims


def _read_line(line: str, where: str, section: _Section) -> int:
    """Add a line to `section`, and count its operands."""
    if not (keyword := _KEYWORD.match(line)):
        raise InputError(f"{where}: expected claim, given, let or [name], found {quoted(line.strip())}")
    if keyword[1].lower() == "let":
        name, body = parse_definition(line, where, keyword.end(), section.definitions)
        section.variables |= body.size.names
        if name in section.definitions or name in section.variables:
            raise InputError(f"{where}: {quoted(name)} is already in use, and cannot be defined here")
        section.definitions[name] = body
        return body.size.operands
    statements, operands = parse_statements(line, where, keyword.end(), section.definitions)
    section.variables |= {variable.data for statement in statements for variable in statement.formula.free}
    if keyword[1].lower() == "given":
        section.hypotheses += statements
        section.operands += operands
        _limit(len(section.hypotheses), limits.MAX_HYPOTHESES, "hypotheses", where)
    else:
        section.goals.append((" ".join(line[keyword.end() :].split()), statements, operands, where))
    return operands


def _limit(count: int, limit: int, what: str, where: str) -> None:
    if count > limit:
        raise InputError(f"{where}: more than {limit} {what}")
