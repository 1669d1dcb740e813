"""A certificate as a page for people."""

from pathlib import Path

from certify.checker.certificate import Certificate
from certify.checker.verdict import Verdict, check
from certify.formats.files import require_writable, write_atomically
from dcmcf.checking import load_certificate


def write_report(certificate: Certificate | str | Path, page: str | Path) -> Verdict:
    """Check a certificate or its file and, only if it is valid, write one self-contained HTML page."""
    if isinstance(certificate, Certificate):
        require_writable(page)
    else:
        require_writable(page, inputs=(certificate,))
        certificate = load_certificate(certificate)
    verdict = check(certificate)
    if verdict.valid:
        from dcmcf.report.certificate import render_certificate

        write_atomically(page, render_certificate(certificate).encode())
    return verdict
