"""Mutate the trusted code with Cosmic Ray's operators, and list the mutants that its own tests let live.

    pip install cosmic-ray
    python benchmarks/mutation.py [FILE ...]

Run it from the checkout's root. Each mutant lives in a forked process only, so no file changes. Needs POSIX.
"""

import multiprocessing
import os
import re
import resource
import signal
import sys
from importlib.machinery import SourceFileLoader
from pathlib import Path

import hypothesis.strategies  # noqa: F401 (loaded once, before the forks)
import parso
import pytest
import sympy  # noqa: F401
from cosmic_ray import plugins
from cosmic_ray.ast import ast_nodes

CHECKER, KERNEL = (
    "tests/certify/checker",
    ["tests/proofs/kernel/test_conclusions.py", "tests/proofs/kernel/test_rules.py"],
)
TESTS = {
    **{
        f"certify/checker/{name}.py": [f"{CHECKER}/test_rules.py"]
        for name in ("cases", "prices", "propagation", "refutation", "step_reader")
    },
    **{
        f"certify/checker/{name}.py": [f"{CHECKER}/test_flow_check.py", f"{CHECKER}/test_rules.py"]
        for name in ("flows", "verdict")
    },
    "certify/checker/forcing.py": [f"{CHECKER}/test_forcing.py"],
    **{f"proofs/kernel/{name}.py": KERNEL for name in ("rules", "terms", "expansion")},
}
# The slips that people make. The other operators, such as + for <<, only raise errors.
OPERATORS = re.compile(
    r"core/(AddNot|Replace(True|False|And|Or)With\w+|ZeroIterationForLoop|NumberReplacer"
    r"|ReplaceUnaryOperator_Delete_\w+"
    r"|ReplaceBinaryOperator_(Add_Sub|Sub_Add|Mul_Add|Div_Mul|FloorDiv_Mul|BitOr_BitAnd|BitAnd_BitOr)"
    r"|ReplaceComparisonOperator_(Lt_LtE|LtE_Lt|Gt_GtE|GtE_Gt|Eq_NotEq|NotEq_Eq|Eq_GtE|Eq_LtE|Is_IsNot|IsNot_Is))"
)


def mutants(file: str) -> list[str]:
    """The file's text with one change each."""
    tree, found = parso.parse(Path(file).read_text()), []
    for name in filter(OPERATORS.fullmatch, plugins.operator_names()):
        operator = plugins.get_operator(name)()
        for number, node in enumerate(ast_nodes(tree)):
            for variant, _ in enumerate(operator.mutation_positions(node)):
                copy = parso.parse(tree.get_code())
                old = list(ast_nodes(copy))[number]
                siblings = old.parent.children
                place = next(i for i, sibling in enumerate(siblings) if sibling is old)
                siblings[place] = operator.mutate(old, variant)
                found.append(copy.get_code())
    return found


def survives(job: tuple[str, str]) -> bool:
    """Whether the file's tests pass with this text in its place."""
    file, text = job
    if child := os.fork():
        return os.waitpid(child, 0)[1] == 0
    try:
        signal.alarm(40)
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
    with multiprocessing.get_context("fork").Pool() as pool:
        for file in sys.argv[1:] or TESTS:
            original, texts = Path(file).read_text(), mutants(file)
            if not survives((file, original)):
                sys.exit(f"the tests of {file} fail without a mutation")
            alive = pool.map(survives, [(file, text) for text in texts], chunksize=1)
            print(f"{file}: {sum(alive)} of {len(texts)} mutants survive", flush=True)
            for text in (text for text, lives in zip(texts, alive, strict=True) if lives):
                lines = enumerate(zip(original.splitlines(), text.splitlines(), strict=False), 1)
                print(*next((f"  {n}:", new.strip()) for n, (old, new) in lines if old != new), flush=True)


if __name__ == "__main__":
    main()
