"""Stand-ins for the children that work on claims."""

import os
import time

from proofs.claims.children import Done, _tasks
from proofs.claims.trusted import verdicts


def stalls(channel):
    time.sleep(600)


def spins(channel):
    for _ in _tasks(channel):
        while True:
            pass


def refutes_after_a_wait(channel):
    while time.process_time() < 0.3:
        pass
    for claim in _tasks(channel):
        time.sleep(0.4)
        channel.send(Done(verdicts.refuted(claim, {})))


def dies(channel):
    channel.receive()
    os._exit(9)


def cannot_tell_if_consistent(channel):
    channel.receive()
    channel.send(Done())
