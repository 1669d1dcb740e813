"""A pytest plugin that appends each certificate that the Python checker is shown to the file in $RECORD."""

import json
import os
from contextlib import suppress

from certify.checker import flows, forcing, verdict
from certify.checker.certificate import Certificate, Lower, Upper, certificate_to_document


def _record(module, name, certificate_of):
    original = getattr(module, name)

    def recording(*arguments, **keywords):
        # Some tests pass what no file could hold.
        with (
            suppress(TypeError, ValueError, AttributeError, RecursionError),
            open(os.environ["RECORD"], "a") as record,
        ):
            document = certificate_to_document(certificate_of(*arguments, **keywords))
            print(json.dumps(document, default=str), file=record)
        return original(*arguments, **keywords)

    setattr(module, name, recording)


_record(verdict, "check", lambda certificate, *_, **__: certificate)
_record(flows, "violations", lambda instance, flow, gamma, *_: Certificate(instance, Lower(gamma, flow)))
_record(
    forcing,
    "check_forcing",
    lambda instance, gamma, proof, *_: Certificate(instance, None, Upper(gamma, proof)),
)
