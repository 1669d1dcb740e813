import os
import subprocess
import sys
import time

from certify.workers import Ended, Worker


def echo(channel, factor):
    print("noise from a solver")
    channel.send(factor * channel.receive())


def fail(channel):
    raise ValueError("no good")


def abort(channel):
    channel.send("before")
    os.abort()


def hang(channel):
    channel.send("started")
    time.sleep(600)


def read_input(channel):
    channel.send((os.read(0, 1), channel.receive()))


def run(name, *arguments):
    from tests.certify import test_workers

    return Worker(getattr(test_workers, name), *arguments)


def everything(worker):
    return list(worker.messages(time.monotonic() + 120))


def test_messages_go_both_ways_whatever_the_child_prints():
    with run("echo", 3) as worker:
        worker.send("x" * 200_000)
        assert everything(worker) == ["x" * 600_000, Ended(None)]


def test_messages_do_not_come_through_standard_input():
    with run("read_input") as worker:
        worker.send("hello")
        assert everything(worker) == [(b"", "hello"), Ended(None)]


def test_an_exception_is_reported():
    with run("fail") as worker:
        assert everything(worker)[0].error.startswith("ValueError: no good")


def test_a_crash_is_reported_after_what_was_sent():
    with run("abort") as worker:
        before, ended = everything(worker)
    assert before == "before"
    assert "the process died" in ended.error


def test_a_deadline_ends_the_wait_and_leaving_kills_the_child():
    with run("hang") as worker:
        assert next(worker.messages(time.monotonic() + 120)) == "started"
        assert list(worker.messages(time.monotonic() + 0.05)) == []
    assert "the process died" in everything(worker)[0].error


def test_a_child_does_not_outlive_its_parent():
    # The child inherits the pipe that is read here, so reading ends only when the child has gone too.
    script = (
        "import os, subprocess, time, functools; from tests.certify.test_workers import run\n"
        "subprocess.Popen = functools.partial(subprocess.Popen, pass_fds=[os.dup(1)])\n"
        "print(next(run('hang').messages(time.monotonic() + 60)), flush=True); os._exit(0)"
    )
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=120, env=environment)
    assert result.stdout.strip() == b"started"
