"""Brackets a parameter. The verdict at each end is the audit's own, on the claim with that value put in."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from algorithms.arithmetic import Balls
from algorithms.errors import InputError
from verify.auditor import Report, audit
from verify.catalogue import standard_facts
from verify.claims import Claim, with_dependencies
from verify.files.spelling import nearest, plain_name
from verify.language import arithmetic as a
from verify.language.terms import VARIABLE, Term, core, unique
from verify.language.variables import INTEGER, NATURAL, sort_of
from verify.numerics import cases
from verify.numerics.evaluator import Evaluator, NoValue
from verify.numerics.trials import BITS, Trial, Unsettled, Witness
from verify.provers.automatic import find_proof
from verify.provers.proofs import prove
from verify.search.findings import Findings, Lead, sources
from verify.sharpening.edge import Edge, Pool
from verify.sharpening.parameters import Parameter, parameters, scalars
from verify.verdicts import Evidence, Result, Verdict, decide
from verify.workers.tasks import Conclude, Plan

ROUNDS = 3  # in which a witness against the supposedly safe end restarts the search
RETREATS = (1, 10**3, 10**6)  # in widths: a proof that fails at the edge may succeed further in
PREMISE_SHARE = 0.1  # of the examples, for the audit of what a proof cites


@dataclass(frozen=True)
class End:
    value: Term | None
    """None where the inequality is dropped altogether."""
    result: Result


@dataclass(frozen=True)
class Bracket:
    parameter: Parameter
    fails: End | None = None
    holds: End | None = None
    """Proved or tested."""
    proved: End | None = None
    """Further in, where `holds` is only tested."""
    exact: bool = False
    """It is proved that the conclusion fails in every case beyond `holds`."""


def value_of(term: Term) -> Fraction | None:
    """Of a term with no variables; nearly, if it is irrational."""
    if (exact := a.constant(term)) is not None:
        return exact
    value = (ev := Evaluator(Balls(BITS), {}))(core(term))[0]
    return None if isinstance(value, NoValue) else ev.ar.rational(value)


def pinned(claim: Claim, settings: Sequence[str]) -> dict[Term, Fraction]:
    known, pins = {name: x for name, x in scalars(claim).items() if x.op is VARIABLE}, {}
    for setting in settings:
        name, equals, text = (part.strip() for part in setting.partition("="))
        try:
            if not equals or (name := plain_name(name)) not in known:
                raise InputError(
                    f"write NAME=VALUE, where the scalar variables are: {', '.join(known) or 'none'}"
                )
            pins[known[name]] = cases.parse(known[name], text)
            cases.check(pins.items())
        except InputError as cause:
            raise InputError(f"--set {setting}: {cause}") from None
    return pins


class Sharpener:
    """`library` is what a proof may cite. `pins` become hypotheses."""

    def __init__(
        self,
        claim: Claim,
        library: Sequence[Claim],
        pins: Mapping[Term, Fraction],
        *,
        seed: int,
        examples: int,
    ) -> None:
        if claim.role == "note":
            raise InputError(f"{claim.id} is a note, so it has nothing that can move")
        self.original, self.library, self.pins = claim, library, pins
        assume = [*claim.assume, *(a.Eq(variable, value) for variable, value in pins.items())]
        self.claim = Claim(claim.id, on=claim.on, assume=assume, show=claim.show)
        self.pool = Pool({variable.name: value for variable, value in pins.items()}, seed, examples)
        self._known: dict[Claim, Result] = {}

    def chosen(self, name: str | None) -> list[Parameter]:
        """By default the claim's own bounds and, if it is false and has no subject, new limits on its variables."""
        verdict = self._searched(self.claim).verdict
        if verdict is Verdict.VACUOUS:
            raise InputError(f"no case meets the hypotheses of {self.claim}")
        named = {key: x for key, x in scalars(self.claim).items() if x not in self.pins}
        if name is None:
            own = {key: x for key, x in named.items() if x in self.claim.variables}
            found = parameters(self.claim, own if verdict is Verdict.REFUTED and not self.claim.on else {})
        else:
            every = parameters(self.claim, named)
            found = [x for x in every if plain_name(name) in (x.name, x.name.partition(".")[0])]
            if not found:
                advice = nearest(name, [x.name.partition(".")[0] for x in every])
                raise InputError(f"{self.claim.id} has no parameter {name[:60]!r}: {advice}")
        if not (found := [x for x in found if not (x.assumed and x.quantity in self.pins)]):
            raise InputError(f"{self.claim.id} has no inequality that can move")
        return found

    def brackets(self, chosen: Sequence[Parameter], width: Fraction, progress: Report) -> Iterator[Bracket]:
        for done, parameter in enumerate(chosen):
            progress(done / len(chosen), parameter.name)
            yield self._bracket(parameter, width)

    def _bracket(self, parameter: Parameter, width: Fraction) -> Bracket:
        edge = Edge(parameter, self.pool, width)
        edge.explore()
        if not edge.points:
            found = self._searched(parameter.probe).evidence.witness
            if found is None or not edge.follow(found.source, found.case):
                loose = self._searched(parameter.at(None)) if parameter.assumed else None
                needless = loose is not None and loose.verdict is Verdict.TESTED
                return Bracket(
                    parameter, holds=End(None, self._proved(loose)) if loose and needless else None
                )
        return self._narrowed(edge, *_spacing(parameter, width))

    def _narrowed(self, edge: Edge, width: Fraction, grid: Fraction) -> Bracket:
        parameter = edge.parameter
        for _ in range(ROUNDS):
            if (failing := self._failing(edge, grid)) is None:
                return Bracket(parameter)
            level, lead, fails = failing
            reach = max(width, 4 * edge.drift)
            values = _safe_values(parameter, lead, level, reach, grid)
            if reach > max(width, abs(level)):  # the search is running away, so a test would mean nothing
                values = [t for t in values if t is parameter.stated]
            result = self._searched(parameter.at(values[0]), [lead]) if values else None
            witness = result.evidence.witness if result else None
            if witness is None or not edge.follow(witness.source, witness.case):
                break
        if result and result.verdict is not Verdict.TESTED:
            values = [t for t in values[1:] if t is parameter.stated]
            result = self._searched(parameter.at(values[0])) if values else None
        bracket = Bracket(parameter, self._shrunk(fails, lead))
        if result and result.verdict is Verdict.TESTED:
            bracket = self._with_proof(replace(bracket, holds=End(values[0], result)), values)
        if bracket.proved and not edge.is_settled():  # a test next to where the search stalled says little
            return replace(bracket, holds=bracket.proved, proved=None)
        return bracket

    def _failing(self, edge: Edge, grid: Fraction) -> tuple[Fraction, Lead, End] | None:
        """The first multiple of the grid at which the best case is confirmed as a witness."""
        parameter = edge.parameter
        for point in edge.points:
            first = math.ceil(point.level / grid - Fraction(1, 10))  # the level is only a ball's midpoint
            for level in (first * grid, (first + 1) * grid):
                t = a.number(parameter.sign * level)
                if witness := _witness(claim := parameter.at(t), point.lead):
                    return (
                        level,
                        point.lead,
                        End(t, Result(claim, Verdict.REFUTED, Evidence(witness=witness))),
                    )
        return None

    def _shrunk(self, end: End, lead: Lead) -> End:
        result = self._concluded(end.result.claim, Findings(suspects=[lead]))
        return End(end.value, result) if result.verdict is Verdict.REFUTED else end

    def _with_proof(self, bracket: Bracket, values: Sequence[Term]) -> Bracket:
        parameter, holds = bracket.parameter, bracket.holds
        assert holds
        for t in values:
            result = self._proved(holds.result if t is holds.value else self._searched(parameter.at(t)))
            if result.verdict is Verdict.PROVED and t is holds.value:
                exact = parameter.assumed and self._is_exact(parameter, t)
                return replace(bracket, holds=End(t, result), exact=exact)
            if result.verdict is Verdict.PROVED:
                return replace(bracket, proved=End(t, result))
        return bracket

    def _is_exact(self, parameter: Parameter, t: Term) -> bool:
        """It is tried with no premises, as it seldom holds."""
        beyond = parameter.beyond(t)
        return self._proved(self._searched(beyond), alone=True).verdict is Verdict.PROVED

    def _searched(self, claim: Claim, leads: Sequence[Lead] = ()) -> Result:
        return self._concluded(claim, self.pool.findings(claim, leads))

    def _concluded(self, claim: Claim, found: Findings) -> Result:
        """As the audit ends its search, for a claim that has no proof yet."""
        plan = Plan([claim], self.pool.seed, self.pool.examples)
        return decide(claim, Conclude(plan.checkable.index(claim), found)(plan), {}, ())

    def _proved(self, result: Result, *, alone: bool = False) -> Result:
        """By the original claim's proof if that carries over, and otherwise by one that is found."""
        if result.verdict is not Verdict.TESTED:
            return result
        claim = result.claim
        claim.proof = None if alone else self.original.proof
        if claim.proof is None or (attempt := prove(claim)).failure:
            claim.proof = find_proof(claim, [] if alone else self.library)
            if claim.proof is None:
                return result
            attempt = prove(claim)
        if missing := [x for x in with_dependencies([claim])[:-1] if x not in self._known]:
            audited = audit(
                missing, seed=self.pool.seed, examples=math.ceil(PREMISE_SHARE * self.pool.examples)
            )
            self._known |= {x.claim: x for x in audited.values()}
        return decide(claim, replace(result.evidence, attempt=attempt), self._known, standard_facts())


def _spacing(parameter: Parameter, width: Fraction) -> tuple[Fraction, Fraction]:
    """The width, and a power of ten well below it on which the failing end lies. An integer moves by ones."""
    if parameter.measure.op is VARIABLE and sort_of(parameter.measure) in (INTEGER, NATURAL):
        return Fraction(1), Fraction(1)
    return width, Fraction(1, 10 ** len(str(math.ceil(1 / width))))


def _witness(claim: Claim, lead: Lead) -> Witness | None:
    with suppress(InputError, Unsettled):
        return Trial(sources(claim)[lead.source], lead.case).confirm(claim, lead.index)
    return None


def _safe_values(
    parameter: Parameter, lead: Lead, failing: Fraction, reach: Fraction, grid: Fraction
) -> list[Term]:
    """Values that the best case does not refute, nearest first: short numbers, and then the stated one."""

    def first_safe(*values: Term) -> list[Term]:
        return [t for t in values if not _witness(parameter.at(t), lead)][:1]

    sign, stated = parameter.sign, parameter.stated
    value = None if stated is None else value_of(stated)
    room = 0 if value is None else failing - sign * value
    found, last = [], first_safe(stated) if stated is not None and room > 0 else []
    for distance in (reach * times for times in RETREATS if times == 1 or reach * times < abs(failing)):
        if not last or distance < room:
            found += first_safe(
                *(a.number(sign * _shortest(failing - distance, failing - k * grid)) for k in (1, 2))
            )
    return list(unique(found + last))


def _shortest(low: Fraction, high: Fraction) -> Fraction:
    """In the interval: a fraction too simple to lie there by chance, or else the shortest decimal."""
    if low >= high:
        return high
    plain = ((low + high) / 2).limit_denominator(math.ceil(min(float(1 / (high - low)), 1e9) ** (1 / 3)))
    unit = Fraction(1)
    while high // unit * unit < low:
        unit /= 10
    return plain if low <= plain <= high else high // unit * unit
