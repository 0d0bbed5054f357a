"""Each step that CONTRIBUTING.md gives for a new method or functional has a test that misses it."""

from pathlib import Path

import pytest

import exactapp as ea
from exactapp.methods._names import USUAL_NAMES

import naive

VOTES = (53, 24, 23)


@pytest.mark.parametrize("name", ea.methods.NAMES)
def test_a_named_method_is_stored_and_in_the_reference(name, tmp_path):
    result = ea.apportion(VOTES, 30, name)
    result.save(tmp_path / "result.json")
    assert ea.load(tmp_path / "result.json") == result
    reference = Path(__file__).parents[1] / "docs" / "reference" / "methods.md"
    assert f"`{name}`" in reference.read_text("utf-8")


def test_every_named_method_has_a_twin():
    with_a_twin_of_its_own = {"balinski-young"}
    assert {*USUAL_NAMES} == {*naive.SIGNPOSTS, *naive.GAMMAS, *with_a_twin_of_its_own}


@pytest.mark.parametrize("name", ea.functionals.__all__)
def test_a_functional_is_defined_in_the_reference_and_has_its_own_name(name):
    assert f"``{name}``" in ea.functionals.__doc__
    assert getattr(ea.functionals, name).name == name
