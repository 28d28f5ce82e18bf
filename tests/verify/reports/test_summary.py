import pytest

from verify import Claim, audit, deduce, error, misprint, var
from verify.reports.summary import summary
from verify.reports.wording import gap_text
from verify.targets import Request
from verify.verdicts import Evidence, Result, Verdict

x = var("x")


def five_texts():
    results = []
    for k in range(86):
        erratum = (error if k < 26 else misprint)("A reason that takes quite a few words to give. " * 3)
        wrong = Claim(f"text{k % 5}.a-fairly-long-name-{k}", show=x < x, erratum=erratum, source="Theorem 1")
        user = Claim(f"text{k % 5}.a-theorem-with-a-gap-{k}", show=x <= x)
        results += [
            Result(wrong, Verdict.REFUTED, Evidence()),
            Result(wrong.corrected(show=x <= x), Verdict.PROVED, Evidence()),
            Result(user, Verdict.PROVED if k % 2 else Verdict.TESTED, Evidence(), gaps=(wrong,)),
        ]
    return {result.claim.id: result for result in results}


@pytest.mark.parametrize("width, height", [(80, 24), (110, 45), (200, 60)])
def test_the_summary_fits_the_screen_and_leads_with_the_errors(width, height):
    lines = [text for text, _ in summary(five_texts(), Request(()), width, height)]
    assert len(lines) < height and max(map(len, lines)) <= width
    assert lines[0].startswith("26 errors") and lines[-1] == "The audit passes."
    text = "\n".join(lines)
    assert all(f"a-fairly-long-name-{k}" in text for k in range(26))
    assert all(words in text for words in ("60 misprints", "26 printed proofs", "stands", "not proved"))


def test_failures_are_never_shortened():
    lines = [text for text, _ in summary(five_texts(), Request((), strict=True), 80, 24)]
    assert lines[0].startswith("FAILED") and sum(text.endswith("--strict") for text in lines) == 86


def test_a_gap_says_what_is_left_of_the_statement():
    wrong = Claim("step", show=x**2 > 0, erratum=error("At 0.", x=0))
    repair = wrong.corrected(show=x**2 >= 0, proof=deduce())
    users = {
        "stands, proved through the repair": {"show": x**2 > -1, "proof": deduce(repair)},
        "stands, by a repaired proof": {"show": x + 1 > x, "proof": deduce()},
        "held in every case tried, but is not proved": {"show": x**2 > -1},
        "is false too": {"show": x**2 > 1},
    }
    claims = [Claim(f"user{k}", leans_on=[wrong], **parts) for k, parts in enumerate(users.values())]
    results = audit([repair, *claims], examples=5, facts=())
    assert [gap_text(results[claim.id], results) for claim in claims] == [
        f"The printed proof leans on step (false; its repair is proved). The statement {left}."
        for left in users
    ]
