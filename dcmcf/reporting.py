"""A certificate as a page for people."""

from pathlib import Path

from certify.checker.certificate import Certificate, certificate_from_document
from certify.checker.verdict import Verdict, check
from certify.formats.files import read_json, require_writable, write_atomically


def write_report(certificate: Certificate | str | Path, page: str | Path) -> Verdict:
    """Check a certificate or its file and, only if it is valid, write one self-contained HTML page."""
    if isinstance(certificate, Certificate):
        require_writable(page)
    else:
        require_writable(page, inputs=(certificate,))
        certificate = certificate_from_document(read_json(certificate))
    verdict = check(certificate)
    if verdict.valid:
        from dcmcf.report.certificate import render_certificate

        write_atomically(page, render_certificate(certificate).encode())
    return verdict
