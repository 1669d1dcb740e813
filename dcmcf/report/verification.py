"""The page of `dcmcf verify --html`."""

from collections import Counter, defaultdict

from dcmcf.report.mathml import prose, typeset
from dcmcf.report.pages import render
from proofs.kernel.results import Verification


def render_verification(verification: Verification) -> str:
    """One self-contained page: statements, what each rests on, the errata and the cross-checks."""
    listed = verification.all_statements
    used_by, assumed_by = defaultdict(list), defaultdict(list)
    for statement in listed:
        for name in statement.uses:
            used_by[name].append(statement.id)
        for assumption in statement.assumed:
            assumed_by[assumption].append(statement.id)
    return render(
        "verification.html",
        result=verification,
        counts=Counter(statement.status for statement in listed),
        present={item.id for item in listed} | {erratum.id for erratum in verification.errata},
        used_by=used_by,
        assumed_by=assumed_by,
        typeset=typeset,
        prose=prose,
        label=_label,
    )


def _label(name: str) -> str:
    """A numbered statement as the paper cites it; any other by its id."""
    kind, _, number = name.rpartition("-")
    return f"{kind.capitalize()}\xa0{number}" if kind.isalpha() and number[:1].isdigit() else name
