"""Stand-ins for the children that work on claims."""

import os
import time

from proofs.claims.findings import Progress


def stalls(channel):
    time.sleep(600)


def dies(channel):
    channel.receive()
    os._exit(9)


def cannot_tell_if_consistent(channel):
    channel.receive()
    channel.send(Progress(consistent=False))
