import pytest
from hypothesis import strategies as st

from algorithms.errors import InputError
from verify import (
    Claim,
    Constructed,
    Eq,
    Note,
    StandardFact,
    Subject,
    audit,
    deduce,
    error,
    exp,
    function,
    misprint,
    var,
)

x = var("x")
SMALL = abs(x) < 9


def results(*claims, facts=()):
    return audit(claims, examples=20, facts=facts)


def test_a_proof_is_only_as_good_as_its_premises():
    premise = StandardFact("premise", assume=SMALL, show=exp(x) >= 1 + x)
    theorem = Claim("theorem", assume=SMALL, show=exp(x) > x, proof=deduce(premise))
    listed, unlisted = results(theorem, facts=[premise])["theorem"], results(theorem)["theorem"]
    assert listed.verdict == "proved" and listed.rests_on == (premise,)
    assert unlisted.verdict == "tested" and "premise, which is tested" in unlisted.reason


def test_a_refuted_fact_proves_nothing():
    wrong = StandardFact("wrong", assume=SMALL, show=exp(x) >= 2 + x)
    found = results(Claim("theorem", assume=SMALL, show=exp(x) > x, proof=deduce(wrong)), facts=[wrong])
    assert (found["wrong"].verdict, found["theorem"].verdict) == ("refuted", "tested")


def test_a_proof_and_a_witness_together_are_undecided():
    hidden = function(
        "hidden", lambda ar, z: ar.number(int(abs(z * 10**6 - 1234567) * 1000 > 1)), needs=lambda z: []
    )
    wrong = StandardFact("wrong", assume=SMALL, show=hidden(x) > 0)
    theorem = Claim("c", assume=SMALL, show=wrong.show, proof=deduce(wrong), erratum=error("", x="1.234567"))
    assert results(theorem, facts=[wrong])["c"].verdict == "undecided"


def test_a_proof_from_contradictory_hypotheses_is_vacuous():
    assert results(Claim("c", assume=[x > 1, x < 0], show=x > 5, proof=deduce()))["c"].verdict == "vacuous"


def test_a_failed_proof_says_where():
    found = results(Claim("c", assume=SMALL, show=exp(x) > x, proof=deduce()))["c"]
    assert found.verdict == "tested" and "exp(x) > x was not shown" in found.reason


def test_definitions_that_drift_from_the_code_prove_and_refute_nothing():
    square = var("square")
    source = Constructed(
        name="squares",
        inputs=[x],
        cases=st.fixed_dictionaries({"x": st.fractions(-3, 3, max_denominator=4)}),
        observe=lambda case, ar: {x: ar.number(case["x"]), square: ar.number(case["x"] ** 2 - 1)},
    )
    subject = Subject(
        "squaring", "", quantities=[x, square], given={"rule": Eq(square, x**2)}, sources=[source]
    )
    found = results(
        Claim("a", on=subject, show=square >= -1, proof=deduce()), Claim("b", on=subject, show=square >= 0)
    )
    assert [found[id].verdict for id in ("squaring.rule", "a", "b")] == ["refuted", "tested", "undecided"]


def test_an_erratum_is_an_expected_refutation_and_leaves_a_gap():
    step = Claim("step", show=x**2 > 0, erratum=misprint(""))
    middle = Claim("middle", show=x**2 >= 0, leans_on=[step])
    found = results(Claim("theorem", show=x**2 > -1, proof=deduce(), leans_on=[middle]))
    assert found["step"].failure() is None and found["step"].failure(strict=True)
    assert found["theorem"].verdict == "proved" and found["theorem"].gaps == (step,)


def test_a_note_is_never_counted_as_checked():
    found = results(Note("note", says="It is fast.", reason="No constant."))["note"]
    assert (found.verdict, found.tally.cases, found.reason) == ("noted", 0, "No constant.")


def test_ids_are_unique():
    with pytest.raises(InputError, match="two claims have the id c"):
        results(Claim("c", show=x**2 >= 0), Claim("c", show=x**4 >= 0))
