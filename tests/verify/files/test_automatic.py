from pathlib import Path

import pytest

from verify import Claim, audit, deduce, select, var
from verify.catalogue import catalogue
from verify.provers.automatic import find_proof

FILE = str(Path(__file__).with_name("researcher.toml"))


@pytest.fixture(scope="module")
def claims():
    return {claim.id: claim for claim in select([FILE]) if claim not in catalogue()}


def test_a_researchers_claims_get_the_verdicts_that_they_deserve(claims):
    results = audit([claim for claim in claims.values() if claim.proof], examples=2)
    results |= audit([claim for claim in claims.values() if not claim.proof], examples=20)
    assert {id: results[id].verdict for id in claims} == {id: id.partition(".")[0] for id in claims}


def test_a_proof_keeps_only_the_premises_that_it_needs(claims):
    cited = {
        id: [premise.id for premise in claim.proof.premises] for id, claim in claims.items() if claim.proof
    }
    assert cited["proved.contracts"] == [] and cited["proved.submultiplicative"] == ["fact.submultiplicative"]
    assert cited["proved.quadratic"] == ["nt.quadratic-convergence"]
    assert max(map(len, cited.values())) == 2


def test_no_proof_is_found_for_a_false_claim(claims):
    false = [claim for id, claim in claims.items() if id.startswith("refuted")]
    assert len(false) > 8 and [find_proof(claim, catalogue()) for claim in false] == [None] * len(false)


def test_a_false_lemma_in_the_library_proves_nothing():
    x = var("x")
    lemma, claim = Claim("lemma", show=x**2 > x, proof=deduce()), Claim("claim", show=x**2 + 1e-30 > x)
    claim.proof = find_proof(claim, [lemma])
    assert claim.proof.premises == (lemma,) and audit([claim], examples=5)["claim"].verdict != "proved"


def test_a_python_file_gets_its_proofs_too(tmp_path):
    (tmp_path / "mine.py").write_text(
        "from verify import *\nx = var('x')\na = Claim('a', show=x**2 + 1 >= 2 * x)"
    )
    assert audit(select([f"{tmp_path}/mine.py:a"]), examples=2)["a"].verdict == "proved"


def test_the_search_for_a_proof_can_be_turned_off(tmp_path):
    (tmp_path / "mine.toml").write_text('[[claim]]\nid = "a"\nshow = "0 < 1"\nprover = "none"')
    assert select([f"{tmp_path}/mine.toml"])[0].proof is None
