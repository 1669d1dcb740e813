"""Jobs for a crew, in a module that its workers can import."""

import os


class Counter:
    calls = 0

    def __call__(self, item):
        self.calls += 1
        return item, self.calls, os.getpid()


def dies_unless_in(pid):
    if os.getpid() != pid:
        os._exit(3)
    return pid
