"""The API reference describes every parameter, and its examples run."""

import doctest
import inspect
import re
import subprocess
import sys

import numpy as np
import pytest

import flame
from flame._docstrings import parameters_as_in
from tools.release import public_members

MEMBERS = {name.replace(":", "."): member for name, member in public_members() if callable(member)}
METHODS = {name: member for name, member in MEMBERS.items() if name.rpartition(".")[0] in MEMBERS}
PUBLIC = {name: member for name, member in MEMBERS.items() if name not in METHODS}
#: Results and errors, which a reader receives and does not call.
RECEIVED = {
    "flame.FlamePath",
    "flame.NearTwinsWarning",
    "flame.ZeroDirectionWarning",
    "flame.claims.Check",
    "flame.claims.Claim",
    "flame.datasets.DataUnavailableError",
    "flame.proofs.Certificate",
    "flame.proofs.Proof",
    "flame.proofs.UndecidedError",
    "flame.selection.CrossValidation",
}
CALLED = sorted(set(PUBLIC) - RECEIVED)
TEXTS = {name: inspect.getdoc(member) or "" for name, member in MEMBERS.items()}
EXAMPLES = {name: text for name, text in TEXTS.items() if ">>>" in text}


@pytest.mark.parametrize("name", [*CALLED, *METHODS])
def test_each_parameter_has_its_own_description(name):
    member = (PUBLIC | METHODS)[name]
    text = inspect.getdoc(member)
    for parameter in set(inspect.signature(member).parameters) - {"self"}:
        assert re.search(rf"^\**{parameter}( :.*)?\n    \S", text, re.M), parameter


def test_no_entry_has_several_names():
    """Sphinx would show all but the last as its type."""
    assert [
        name for name, text in TEXTS.items() if re.search(r"^\w+, .*\n    \S", text, re.M)
    ] == []


@pytest.mark.parametrize("name", CALLED)
def test_whatever_a_reader_calls_has_an_example(name):
    assert ">>>" in inspect.getdoc(PUBLIC[name])


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_example_runs(name, tmp_path, monkeypatch, request):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("FLAME_OFFLINE", "1")
    assumed = {"flame": flame, "np": np}  # as the API reference says
    test = doctest.DocTestParser().get_doctest(EXAMPLES[name], assumed, name, None, None)
    if any(re.search(r"load_(lung|golub|alon|microarray)", line.source) for line in test.examples):
        request.getfixturevalue("needs_data")
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS)
    failed, attempted = runner.run(test)
    assert failed == 0
    assert attempted == EXAMPLES[name].count(">>>")
    assert "+SKIP" not in EXAMPLES[name]


def test_a_shared_description_fills_the_gaps_in_the_order_of_the_signature():
    def model(a, b, c):
        """A model.

        Parameters
        ----------
        a : int
            The model's a,
            on two lines.
        b : int
            The model's b.
        c : int
            The model's c.
        """

    @parameters_as_in(model)
    def function(b, a):
        """A function.

        Parameters
        ----------
        b : str
            Its own b.

        Examples
        --------
        None.
        """

    assert function.__doc__ == (
        "A function.\n\nParameters\n----------\nb : str\n    Its own b.\n"
        "a : int\n    The model's a,\n    on two lines.\n\nExamples\n--------\nNone."
    )


def test_the_library_loads_without_its_docstrings():
    program = "import flame, flame.theory; print(flame.FLAMEClassifier(theta=1))"
    shown = subprocess.check_output([sys.executable, "-OO", "-c", program], text=True)
    assert shown.strip() == "FLAMEClassifier(theta=1)"
