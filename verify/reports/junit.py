"""Results as JUnit XML: a test for each claim. Errata and notes are skipped, as pytest reports an xfail."""

from __future__ import annotations

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from verify.plain_text import one_line
from verify.reports.details import failure_text
from verify.reports.wording import Results, by_text, tally_text
from verify.targets import Request
from verify.verdicts import Result, Verdict


def as_junit(results: Results, request: Request) -> str:
    root = Element("testsuites", name="centralpath")
    for text, group in by_text(results.values()).items():
        suite = SubElement(root, "testsuite", name=text)
        suite.extend([_case(result, text, request) for result in group])
    for element in (root, *root):
        for name, tag in (("tests", "testcase"), ("failures", "failure"), ("skipped", "skipped")):
            element.set(name, str(len(list(element.iter(tag)))))
        element.set("errors", "0")
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _case(result: Result, text: str, request: Request) -> Element:
    claim, verdict = result.claim, str(result.verdict)
    case = Element("testcase", classname=text, name=claim.id)
    if file := request.files.get(claim):
        case.set("file", one_line(file))
    if reason := result.failure(strict=request.strict):
        failure = SubElement(case, "failure", type=verdict, message=one_line(reason))
        failure.text = failure_text(result, request)
    elif claim.erratum:
        SubElement(
            case, "skipped", message=one_line(f"recorded {claim.erratum.kind}: {claim.erratum.reason}")
        )
    elif result.verdict is Verdict.NOTED:
        SubElement(case, "skipped", message=one_line(f"noted: {result.reason}"))
    lines = [claim.statement, verdict + f": {result.reason}" * bool(result.reason), tally_text(result.tally)]
    SubElement(case, "system-out").text = "\n".join(map(one_line, lines))
    return case
