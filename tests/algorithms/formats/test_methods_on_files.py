from dataclasses import replace

import pytest

from algorithms.errors import InputError
from algorithms.methods import METHODS
from algorithms.problems import conic

TO_OPTIMUM = [name for name in METHODS if name not in ("hlcp-full-step", "conic-newton")]


@pytest.mark.parametrize("name", TO_OPTIMUM)
@pytest.mark.parametrize(("as_dual", "wanted"), [(False, 16), (True, 4)])
def test_the_objective_has_the_stated_sense_and_constant(name, as_dual, wanted):
    program = replace(conic("orthant(2)", [-1, -2], [[1, 1]], [3]), maximise=True, constant=10)
    answer = METHODS[name](replace(program, stated_as_dual=as_dual), arithmetic="float64", digits=4).run()
    assert float(answer["objective"]) == pytest.approx(wanted, abs=1e-2)


@pytest.mark.parametrize("name", [name for name in METHODS if name != "lp-path-following"])
def test_free_variables_are_refused(name):
    with pytest.raises(InputError):
        METHODS[name](conic("free(1) x orthant(1)", [1, 2], [[1, 1]], [3])).run()
