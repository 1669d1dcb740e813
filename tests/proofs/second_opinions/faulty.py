"""A stand-in for z3's process."""

import os
import time


def stalls_or_dies(channel, scripts, seconds):
    channel.send(None)
    for text in scripts:
        if "stall" in text:
            time.sleep(600)
        if "crash" in text:
            os._exit(9)
        channel.send(("unsat", ""))
