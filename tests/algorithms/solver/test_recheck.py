"""A recheck says no to each kind of tampering, also when the digest is made anew."""

import copy
from dataclasses import replace
from fractions import Fraction

import pytest

from algorithms.errors import InputError
from algorithms.solver import conic, sdp, solve
from algorithms.solver.documents import digest
from algorithms.solver.evidence import Evidence
from algorithms.solver.proof import Chain, Interior
from algorithms.solver.recheck import Rejected, recheck_conic
from algorithms.solver.reductions import Face
from algorithms.solver.tidy import offer, tidied

ONE = Fraction(1)
CORNER, MIDDLE = [[1, 0, 0], [0, 0, 0], [0, 0, 0]], [[0, 0, 0], [0, 1, 0], [0, 0, 0]]
GAP = sdp(MIDDLE, [CORNER, [[0, 0, 1], [0, 1, 0], [1, 0, 0]]], [0, 1])  # its value is 1, and its dual's 0
PROGRAMS = {
    "plain": sdp([[0, -1], [-1, -1]], [[[1, 0], [0, 1]]], [1]),
    "infeasible": sdp([[1, 0], [0, 1]], [[[1, 0], [0, 1]]], [-1]),
    "unbounded": conic("lorentz(3)", [-1, 0, 0], [[0, 1, 0]], [1]),
    "gap": GAP,
}


@pytest.fixture(scope="module")
def certificates():
    return {name: solve(program, 10).certificate() for name, program in PROGRAMS.items()}


def changed(document, path, value):
    """`path` leads through the last chain if it does not begin with a field of the document."""
    document = copy.deepcopy(document)
    place = document if path[0] in document else document["chains"][-1]
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    return document


def test_the_untouched_certificates_pass(certificates):
    statuses = [recheck_conic(document).split(",")[0] for document in certificates.values()]
    assert statuses == ["optimal", "primal_infeasible", "dual_infeasible", "optimal"]


@pytest.mark.parametrize(
    ("name", "path", "value", "cause"),
    [
        ("plain", ["problem", "b", 0], "2", "bound does not follow|not proved feasible"),
        ("plain", ["problem", "c", "2"], "-2", "y is not proved feasible"),
        ("plain", ["problem", "a", 0, "0"], "1/2", "not proved feasible"),
        ("plain", ["problem", "constant"], "1", "upper bound does not follow"),
        ("plain", ["problem", "sense"], "max", "upper bound does not follow"),
        ("plain", ["problem", "stated"], "dual", "upper bound does not follow"),
        ("plain", ["problem", "cone"], "orthant(3)", "not proved feasible"),
        ("plain", ["x", "1"], "1", "x is not proved feasible"),
        ("plain", ["x", "1"], "0", "upper bound does not follow"),
        ("plain", ["y", "0"], "-1.6", "y is not proved feasible"),
        ("plain", ["y", "0"], "-1.7", "lower bound does not follow"),
        ("plain", ["lower"], "-1.618033988", "lower bound does not follow"),
        ("plain", ["upper"], "-1.618033989", "upper bound does not follow"),
        ("plain", ["lower"], "-2", "status optimal does not follow"),
        ("plain", ["digits"], 200, "status optimal does not follow"),
        ("plain", ["status"], "primal_infeasible", "does not follow"),
        ("plain", ["chains"], [], "does not follow"),
        ("infeasible", ["problem", "b", 0], "1", "y_ray is not proved a ray"),
        ("infeasible", ["y_ray"], {}, "y_ray is not proved a ray"),
        ("infeasible", ["status"], "dual_infeasible", "does not follow"),
        ("unbounded", ["x_ray", "2"], "9", "x_ray is not proved a ray"),
        ("gap", ["problem", "b", 0], "1/1000", "step 1: "),
        ("gap", ["steps", 0, "direction"], {"1": "-1"}, "step 1: "),
        ("gap", ["steps", 0, "bases"], {"0": [{"1": "1"}]}, "step 1: .* null space"),
        ("gap", ["steps", 1, "relations"], {"1": {"1": "1"}}, "step 2: "),
        ("gap", ["interior"], None, "upper bound does not follow"),
        ("gap", ["interior", "margin"], "0", "not proved interior"),
        ("gap", ["interior", "margin"], "5", "not proved interior"),
    ],
)
def test_tampering_is_rejected(certificates, name, path, value, cause):
    document = changed(certificates[name], path, value)
    with pytest.raises(Rejected, match="has been changed"):
        recheck_conic(document)
    with pytest.raises(Rejected, match=cause):
        recheck_conic(document | {"sha256": digest(document)})


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        (["format"], 2, "format should be 1"),
        (["problem"], {}, "'cone' is missing"),
        (["problem", "b"], [], "wrong shape"),
        (["x"], {"3": "1"}, "index 3"),
        (["x"], {"-1": "1"}, "index -1"),
        (["y"], {"0": "one"}, "not a number"),
        (["steps"], [{"step": "magic"}], "unknown step"),
    ],
)
def test_a_malformed_certificate_is_bad_input(certificates, path, value, cause):
    document = changed(certificates["plain"], path, value)
    with pytest.raises(InputError, match=cause):
        recheck_conic(document | {"sha256": digest(document)})


def test_a_face_of_the_dual_gives_no_upper_bound_across_a_gap():
    """The relaxed primal reaches 0, which is below the true value 1. It has no interior point."""
    face = Face(GAP, "y", {5: ONE}, {0: [{0: ONE}, {1: ONE}]})
    chain = tidied(Chain((), Evidence(GAP)).then(face))
    offer(chain, "x", {})
    chain.offer_interior(Interior({2: ONE}, Fraction(1, 10**50)), 500)
    assert chain.evidence.upper.value == 0
    assert (chain.interior, chain.proved().upper) == (None, None)

    # Nor does an interior point help that appears only after a later face of the primal.
    later = tidied(chain.then(Face(chain.program, "x", {0: -ONE}, {0: [{1: ONE}]})))
    offer(later, "x", {1: ONE})
    later.offer_interior(Interior({0: ONE, 1: ONE}, Fraction(1, 2)), 500)
    assert later.interior is not None and later.evidence.upper.value == 0
    assert later.proved().upper is None


def test_the_dual_of_that_gap_keeps_its_value():
    assert solve(replace(GAP, stated_as_dual=True), 5).objective.quantize(1) == 0
