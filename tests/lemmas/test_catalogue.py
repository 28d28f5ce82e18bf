"""The shape of the catalogue. Its verdicts are checked by `centralpath audit`."""

from verify.catalogue import catalogue, standard_facts


def test_every_erratum_has_a_repair_and_every_repair_an_erratum():
    errata = {f"{claim.id}.corrected" for claim in catalogue() if claim.erratum}
    assert errata == {claim.id for claim in catalogue() if claim.id.endswith(".corrected")} != set()


def test_every_claim_says_where_it_comes_from():
    assert [claim.id for claim in catalogue() if not claim.source] == []


def test_the_standard_facts_are_few_and_general():
    assert 0 < len(standard_facts()) <= 44
    assert all(fact.on is None and fact.id.startswith("fact.") for fact in standard_facts())
