import time
from dataclasses import replace

import highspy

from certify.models.network import network_of
from certify.search.linear import FlowProgram
from tests.certify.search.networks import uneven


def test_a_program_with_numbers_too_large_for_highs_has_no_solution():
    highspy.Highs.resetGlobalScheduler(True)
    network, deadline = network_of(uneven(0)), time.monotonic() + 60
    assert FlowProgram(network, 1.0).maximise(deadline).throughput > 0
    program = FlowProgram(replace(network, size=1e30 * network.size), 1.0)
    assert program.extreme_load(0, 1.0, 1.0, deadline) is None
    assert program.maximise(deadline) is None
