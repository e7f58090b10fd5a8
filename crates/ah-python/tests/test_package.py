"""The package as a whole: its docs, its example, and its manners in a process."""

import doctest
import subprocess
import sys
import typing

import pytest

import advanced_harmonic as ah
from cases import ROOT


def python(*arguments):
    return subprocess.check_output([sys.executable, *arguments], text=True, timeout=300)


def test_the_type_of_algorithms_lists_them_all():
    assert set(typing.get_args(ah.Algorithm)) == set(ah.ALGORITHMS)


@pytest.mark.parametrize("module", [ah, ah._pack, ah._packer, ah._batches, ah._sampler])
def test_the_docstrings_are_true(module):
    outcome = doctest.testmod(module)
    assert outcome.attempted > 0 == outcome.failed


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "crates/ah-python/README.md"])
def test_the_docs_are_true(page):
    text = (ROOT / page).read_text(encoding="utf-8").replace("```", "")
    examples = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.attempted > 0 == outcome.failed


def test_the_example_goes_on_where_it_stopped(tmp_path):
    example = ROOT / "examples/loader.py"
    whole = python(example, tmp_path / "whole.json")
    first = python(example, tmp_path / "cut.json", "--steps", "30")
    assert first + python(example, tmp_path / "cut.json") == whole
    assert first.count("\n") == 30 < whole.count("\n")


def test_numpy_is_not_needed():
    program = """
import sys; sys.modules["numpy"] = None
import advanced_harmonic as ah, decimal, fractions
print(ah.pack([1, 0.5, fractions.Fraction(1, 4), decimal.Decimal("0.25")], 2).bins)
"""
    assert python("-c", program) == "1\n"


INTERRUPTED = """
import itertools, operator, signal, threading
from fractions import Fraction
import advanced_harmonic as ah

def then_interrupt(sizes=()):
    yield from sizes
    threading.Timer(0.05, signal.raise_signal, [signal.SIGINT]).start()

signal.signal(signal.SIGINT, signal.default_int_handler)
ones = itertools.repeat(1, 10**8)
try:
    {call}
except KeyboardInterrupt:
    print(operator.length_hint(ones) > 0)
"""


@pytest.mark.parametrize(
    "call",
    [
        "ah.pack(itertools.chain(then_interrupt(), ones), 10)",
        "next(ah.batches(itertools.chain(then_interrupt(), ones), 10**9))",
        # The load of this one bin gets so long that packing would take hours.
        "ah.pack(then_interrupt(Fraction(1, 10**99 + k) for k in range(10**5)), 1, guard=False)",
    ],
    ids=["reading", "batches", "packing"],
)
def test_another_thread_runs_during_a_long_call_and_can_interrupt_it(call):
    assert python("-c", INTERRUPTED.format(call=call)) == "True\n"
