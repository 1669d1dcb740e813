"""Everything that `verify` can be asked about."""

from proofs.beyond import wide_gap
from proofs.paper import (
    approximation,
    dominance,
    envelope,
    hardness,
    light_load,
    restrictions,
    rounds,
    shrinking,
    threshold,
)
from proofs.paper.errata import ERRATA
from proofs.rules import all_paths, delays, models, weighted_sums

__all__ = ["BEYOND", "CHAPTERS", "ERRATA", "OWNERS", "PAPER", "RULES"]

_SECTIONS = {
    "section-2": hardness.STATEMENTS,
    "section-3": envelope.STATEMENTS,
    "section-4": dominance.STATEMENTS,
    "section-5": (
        *restrictions.STATEMENTS,
        light_load.LEMMA,
        shrinking.PROPOSITION,
        shrinking.LEMMA,
        threshold.PROPOSITION,
        rounds.LEMMA,
        approximation.THEOREM,
    ),
}
PAPER = tuple(statement for section in _SECTIONS.values() for statement in section)
RULES = (*delays.STATEMENTS, *weighted_sums.STATEMENTS, *all_paths.STATEMENTS, *models.STATEMENTS)
BEYOND = wide_gap.STATEMENTS
# Every statement once, in the order of the reports.
CHAPTERS = _SECTIONS | {
    "rules": RULES,
    "beyond": BEYOND,
    "errata": tuple(erratum.correction for erratum in ERRATA),
}
OWNERS = {part: statement.id for statement in (*PAPER, *RULES, *BEYOND) for part in statement.parts}
