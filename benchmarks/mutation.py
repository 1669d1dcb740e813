"""Mutate the trusted code with Cosmic Ray's operators, and list the mutants that its own tests let live.

    pip install cosmic-ray
    python benchmarks/mutation.py [--jobs N] [FILE ...]

Run it from the checkout's root. Each mutant lives in a forked process only, so no file changes. Needs POSIX.
"""

import argparse
import math
import multiprocessing
import os
import re
import resource
import signal
import sys
import time
from importlib.machinery import SourceFileLoader
from pathlib import Path

import hypothesis.strategies  # noqa: F401 (loaded once, before the forks)
import numpy  # noqa: F401
import parso
import pytest
import sympy  # noqa: F401
from cosmic_ray import plugins
from cosmic_ray.ast import ast_nodes

KERNEL = ["tests/proofs/kernel/test_conclusions.py", "tests/proofs/kernel/test_rules.py"]
# For each file under certify/, its tests under tests/certify/checker/, the quickest first.
CHECKER = {
    "checker/cases": "rules cases projection",
    "checker/prices": "rules",
    "checker/propagation": "rules",
    "checker/refutation": "rules sharing",
    "checker/sharing": "sharing",
    "checker/step_reader": "rules",
    "checker/rounding": "rules rents",
    "checker/frontiers": "projection frontiers rents",
    "checker/rents": "rents",
    "checker/projection": "projection frontiers",
    "checker/forcing": "forcing",
    "checker/flows": "flow_check verdict",
    "checker/verdict": "flow_check verdict rules",
    "problem/idle": "flow_check frontiers",
}
TESTS = {
    **{
        f"certify/{file}.py": [f"tests/certify/checker/test_{name}.py" for name in names.split()]
        for file, names in CHECKER.items()
    },
    **{f"proofs/kernel/{name}.py": KERNEL for name in ("rules", "terms", "expansion")},
}
# Lines that only count work change no verdict. benchmarks/costly.py measures them.
METERING = re.compile(r"_WORK|\.charge\(|_charge\(")
# A mutant that takes this many times as long as the original is taken to loop.
PATIENCE = 4
# The slips that people make. The other operators, such as + for <<, only raise errors.
OPERATORS = re.compile(
    r"core/(AddNot|Replace(True|False|And|Or)With\w+|ZeroIterationForLoop|NumberReplacer"
    r"|ReplaceUnaryOperator_Delete_\w+"
    r"|ReplaceBinaryOperator_(Add_Sub|Sub_Add|Mul_Add|Div_Mul|FloorDiv_Mul|BitOr_BitAnd|BitAnd_BitOr)"
    r"|ReplaceComparisonOperator_(Lt_LtE|LtE_Lt|Gt_GtE|GtE_Gt|Eq_NotEq|NotEq_Eq|Eq_GtE|Eq_LtE|Is_IsNot|IsNot_Is))"
)


def mutants(file: str) -> list[str]:
    """The file's text with one change each."""
    source = Path(file).read_text()
    tree, lines, found = parso.parse(source), source.splitlines(), []
    for name in filter(OPERATORS.fullmatch, plugins.operator_names()):
        operator = plugins.get_operator(name)()
        for number, node in enumerate(ast_nodes(tree)):
            for variant, _ in enumerate(operator.mutation_positions(node)):
                if METERING.search(lines[node.start_pos[0] - 1]):
                    continue
                copy = parso.parse(tree.get_code())
                old = list(ast_nodes(copy))[number]
                siblings = old.parent.children
                place = next(i for i, sibling in enumerate(siblings) if sibling is old)
                siblings[place] = operator.mutate(old, variant)
                found.append(copy.get_code())
    return found


def survives(job: tuple[str, str, int]) -> bool:
    """Whether the file's tests pass with this text in its place."""
    file, text, seconds = job
    if child := os.fork():
        return os.waitpid(child, 0)[1] == 0
    try:
        signal.alarm(seconds)
        resource.setrlimit(resource.RLIMIT_AS, (2**32, 2**32))
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        load, path = SourceFileLoader.get_code, os.path.abspath(file)
        SourceFileLoader.get_code = lambda self, name: (
            compile(text, path, "exec") if self.path == path else load(self, name)
        )
        os._exit(pytest.main(["-xq", "--tb=no", "-p", "no:cacheprovider", "-p", "no:xdist", *TESTS[file]]))
    finally:
        os._exit(1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", metavar="FILE")
    parser.add_argument("--jobs", type=int)
    options = parser.parse_args()
    with multiprocessing.get_context("fork").Pool(options.jobs) as pool:
        for file in options.files or TESTS:
            original, texts = Path(file).read_text(), mutants(file)
            started = time.monotonic()
            if not survives((file, original, 0)):
                sys.exit(f"the tests of {file} fail without a mutation")
            seconds = math.ceil(PATIENCE * (time.monotonic() - started))
            alive = pool.map(survives, [(file, text, seconds) for text in texts], chunksize=1)
            print(f"{file}: {sum(alive)} of {len(texts)} mutants survive", flush=True)
            for text in (text for text, lives in zip(texts, alive, strict=True) if lives):
                lines = enumerate(zip(original.splitlines(), text.splitlines(), strict=False), 1)
                print(*next((f"  {n}:", new.strip()) for n, (old, new) in lines if old != new), flush=True)


if __name__ == "__main__":
    main()
