"""A certificate as a page for people."""

from pathlib import Path

from certify.checker.certificate import Certificate
from certify.checker.verdict import Verdict, check
from certify.formats.files import require_writable, write_atomically
from dcmcf.api.checking import load_certificate, naming


def write_report(certificate: Certificate | str | Path, page: str | Path) -> Verdict:
    """Check a certificate or its file and, only if it is valid, write one self-contained HTML page."""
    if isinstance(certificate, Certificate):
        require_writable(page)
        loaded, verdict = certificate, check(certificate)
    else:
        require_writable(page, inputs=(certificate,))
        loaded = load_certificate(certificate)
        with naming(certificate):
            verdict = check(loaded)
    if verdict.valid:
        from dcmcf.report.certificate import render_certificate

        write_atomically(page, render_certificate(loaded, verdict.ignored).encode())
    return verdict
