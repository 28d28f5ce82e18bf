"""Induction, on a method that halves x until it is small."""

from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import strategies as st

from algorithms.errors import InputError
from algorithms.methods import Method, Step
from lemmas import scalars
from verify import (
    Claim,
    Eq,
    Handover,
    Monitor,
    Runs,
    Subject,
    audit,
    deduce,
    exp,
    induction,
    n,
    number,
    var,
)
from verify.provers.proofs import prove

x, x0, x_end, k = var("x", "positive"), var("x0", "positive"), var("x_end"), var("k", "natural")


class Halving(Method):
    name = title = "halving"

    def prepare(self):
        pass

    def start(self):
        return self.ar.number(self.problem)

    def step(self, k, state):
        return Step(k, state, state / 2)

    def error(self, state):
        return state

    def check(self, state):
        pass

    def outcome(self, state):
        return {}

    def condition(self, state):
        return self.ar.number(1)


def read(method, step):
    return {x: step.before, x_end: step.after, x0: method.start(), k: method.ar.number(step.k)}


RUNS = Runs(
    name="halvings",
    inputs=[x0],
    cases=st.fixed_dictionaries({"x0": st.integers(1, 9).map(Fraction)}),
    method=Halving,
    build=lambda case, ar: Halving(case["x0"], arithmetic=ar, eps="1/10"),
    read=read,
)
HANDOVER = Handover(index=k, carries={x: x_end}, constants=[x0], first=[Eq(x, x0)])


def subject(name="halving", **changes):
    parts = {"given": {"rule": Eq(x_end, x / 2)}, "sources": [RUNS], "handover": HANDOVER}
    return Subject(name, "", quantities=[k, x, x0, x_end], **parts | changes)


RUN = subject()
FALLS = Claim("falls", on=RUN, show=x <= x0, proof=induction())


def failure(show, proof, on=RUN, assume=()):
    return prove(Claim("c", on=on, assume=assume, show=show, proof=proof)).failure


def verdicts(*claims):
    return {id: result.verdict for id, result in audit(claims, examples=5).items()}


def test_an_invariant_is_proved_and_rests_on_the_checked_hand_over():
    ends = Claim("ends", on=RUN, show=2 * x_end <= x0, proof=deduce(FALLS))
    found = audit([ends], examples=5)
    assert found["falls"].verdict == found["ends"].verdict == "proved"
    assert found["halving.hand-over"].claim in found["falls"].rests_on
    assert 0 < found["halving.hand-over"].tally.cases < found["halving.rule"].tally.cases
    assert failure(x <= x0, deduce())


def test_a_closed_form_and_a_power_that_is_off_by_one():
    half = number("1/2")
    assert not failure(Eq(x, half ** (k - 1) * x0), induction(*scalars.schedule(half, k)))
    assert failure(Eq(x, half**k * x0), induction(*scalars.schedule(half, k)))


@pytest.mark.parametrize(
    ("show", "assume", "reason"),
    [
        (x < x0, (), "on the first pass"),
        (x >= x0, (), "on the next pass"),
        (k <= 5, (), "on the next pass"),
        (x_end <= x0, (), "x_end is not handed over"),
        (x <= 0, k >= 2, "changes from pass to pass"),
    ],
)
def test_it_says_no(show, assume, reason):
    assert reason in failure(show, induction(), assume=assume)


def test_it_needs_a_hand_over():
    assert "needs a subject with a hand-over" in failure(x <= x0, induction(), subject(handover=None))


@pytest.mark.parametrize(
    ("wrong", "part"),
    [
        ({"carries": {x: x / 4}}, "hand-over"),
        ({"carries": {}, "constants": [x0, x]}, "hand-over"),
        ({"first": [Eq(x, x0 / 2)]}, "first-pass"),
    ],
)
def test_a_hand_over_that_is_not_the_methods_proves_nothing(wrong, part):
    claim = Claim("c", on=subject(handover=replace(HANDOVER, **wrong)), show=x <= x0, proof=induction())
    assert not prove(claim).failure
    found = verdicts(claim)
    assert (found[f"halving.{part}"], found["c"]) == ("refuted", "tested")


def test_a_pass_with_no_index_is_no_case():
    unnumbered = replace(
        RUNS, name="others", read=lambda method, step: {x: 2 * method.start(), x0: method.start()}
    )
    claim = Claim("c", on=subject(sources=[RUNS, unnumbered]), show=x <= x0, proof=induction())
    assert verdicts(claim)["c"] == "proved"


def test_the_monitor_checks_the_hand_over():
    def violated(on):
        method = Halving(8, eps=1)
        monitor = Monitor(method, [Claim("c", on=on, show=x <= x0, proof=induction())])
        return [(found.claim.id, found.step) for step in method for found in monitor.check(step)]

    assert violated(RUN) == []
    assert violated(subject(handover=replace(HANDOVER, carries={x: x}))) == [("halving.hand-over", 2)]


def test_an_invariant_is_cited_only_on_its_own_pass():
    corollary = Claim("corollary", on=RUN, show=x <= 2 * x0, proof=deduce(FALLS))
    narrower = subject("narrower", extends=RUN, given={})
    elsewhere = subject("elsewhere", extends=RUN, given={}, sources=[replace(RUNS, name="others")])
    for cited in (FALLS, corollary):
        assert not failure(cited.show, deduce(cited), narrower)
        assert "holds only on the passes" in failure(
            3 * x0 <= x0, deduce(cited.at(x=3 * x0, x_end=3 * x0 / 2))
        )
        for on in (subject("twin"), elsewhere, None):
            assert "holds only on the passes" in failure(cited.show, deduce(cited), on, Eq(x_end, x / 2))


def test_a_definition_cannot_be_cited():
    assert "is a definition" in failure(x < 0, deduce(RUN.definitions[0].at(x_end=-1)))
    assert "is a definition" in failure(x < x0, induction(RUN.run_definitions[1]))


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ({"constants": [x]}, "each variable once"),
        ({"carries": {x: var("v", "vector")}}, "shapes differ"),
        ({"constants": [var("v", "vector")]}, f"must list {n}"),
    ],
)
def test_a_malformed_hand_over(wrong, message):
    with pytest.raises(InputError, match=message):
        replace(HANDOVER, **wrong)


def test_a_cyclic_proof_is_rejected():
    one, other = Claim("one", show=exp(x) > x), Claim("other", show=exp(x) > x)
    one.proof, other.proof = deduce(other), deduce(one)
    with pytest.raises(InputError, match="one rests on itself, through other"):
        verdicts(one)


def test_a_premise_that_is_only_tested_weakens_an_induction_and_what_cites_it():
    premise = Claim("premise", show=x / 2 <= x)
    invariant = Claim("invariant", on=RUN, show=x <= x0, proof=induction(premise))
    found = verdicts(Claim("c", on=RUN, show=x <= 2 * x0, proof=deduce(invariant)))
    assert found["premise"] == found["invariant"] == found["c"] == "tested"
