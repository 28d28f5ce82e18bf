"""What is known at one point of a proof. Only terms that are known to be defined ever enter it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from verify.language import arithmetic as a
from verify.language.symmetry import is_symmetric
from verify.language.terms import Term, core, subterms, unique, variables
from verify.language.variables import sort_of
from verify.provers import smt
from verify.provers.normal_forms import NormalForms


def conjuncts(formula: Term) -> Iterator[Term]:
    """Of a core formula."""
    if formula.op is a.AND:
        for part in formula.args:
            yield from conjuncts(part)
    elif formula.op is a.NOT and formula.args[0].op is a.NOT:
        yield from conjuncts(formula.args[0].args[0])
    else:
        yield formula


class Context:
    def __init__(self, unfold: Iterable[Term] = ()) -> None:
        self._unfold = tuple(unfold)
        self._facts: dict[Term, None] = {}
        self._defined: set[Term] = set()
        self._variables: set[Term] = set()
        self._translation: smt.Translation | None = None

    @property
    def facts(self) -> list[Term]:
        return list(self._facts)

    def copy(self) -> Context:
        other = Context(self._unfold)
        other._facts, other._defined = dict(self._facts), set(self._defined)
        other._variables = set(self._variables)
        return other

    def introduce(self, term: Term) -> None:
        """Each variable is of its sort."""
        for variable in variables(term):
            if variable not in self._variables:
                self._variables.add(variable)
                for condition in sort_of(variable).conditions(variable):
                    self.assume(core(condition))

    def assume(self, formula: Term) -> None:
        """A formula that holds has all its parts defined."""
        self.introduce(formula)
        self._defined.update(subterms([formula]))
        for fact in conjuncts(formula):
            if fact not in self._facts:
                self._facts[fact] = None
                if _is_matrix_equation(fact):
                    self._translation = None

    def undefined_part(self, term: Term) -> Term | None:
        """The first part that could not be shown to be defined, if there is one."""
        self.introduce(term)
        for part in subterms([term]):
            if part not in self._defined:
                if part.op.needs is None or not all(self.entails(core(x)) for x in part.op.needs(*part.args)):
                    return part
                self._defined.add(part)
        return None

    def establishes(self, term: Term) -> bool:
        """Whether it is defined and, if it is a formula, holds."""
        return self.undefined_part(term) is None and (term.shape != a.FORMULA or self.entails(term))

    def entails(self, formula: Term) -> bool:
        """For a formula that is defined."""
        return all(map(self._entails, conjuncts(formula)))

    def _entails(self, goal: Term) -> bool:
        if goal in self._facts:
            return True
        if goal.op is a.INVERTIBLE and (A := goal.args[0]).op is a.MULTIPLY and all(map(a.is_square, A.args)):
            return all(self._entails(a.invertible(factor)) for factor in A.args) or self._deduces(goal)
        return self._deduces(goal)

    def _deduces(self, goal: Term) -> bool:
        return self.is_identity(goal) or smt.follows(*self.as_smt(goal))

    def is_identity(self, goal: Term) -> bool:
        """Whether the normal forms alone show it."""
        return self.translation(goal)(goal) == "true"

    def as_smt(self, goal: Term) -> tuple[list[str], str]:
        translation = self.translation(goal)
        facts, text = [translation(fact) for fact in self._facts], translation(goal)
        return facts + translation.meanings(), text

    def translation(self, goal: Term) -> smt.Translation:
        """Traces and eigenvalues are keyed by normal forms, so all the matrices are normalised first."""
        formulas = [*self._facts, goal]
        if self._translation:
            forms = self._translation.forms
            before = _state(forms)
            _normalise_matrices(forms, formulas)
            if _state(forms) == before:
                return self._translation
        forms = NormalForms(self._unfold)
        for _ in range(2):  # a later equation may change the arguments of the functions in an earlier one
            for fact in filter(_is_matrix_equation, self._facts):
                forms.equate(fact.args[0], fact.args[1] if fact.op is a.EQUAL else fact.args[0].T)
            forms.forget_terms()
        _normalise_matrices(forms, formulas)
        forms.use_relations_in_traces()
        self._translation = smt.Translation(forms)
        return self._translation


def _is_matrix_equation(fact: Term) -> bool:
    if fact.op is a.SYMMETRIC:
        return not is_symmetric(fact.args[0])
    return fact.op is a.EQUAL and a.is_matrix(fact.args[0])


def _state(forms: NormalForms) -> tuple[int, ...]:
    """It changes when an earlier normal form may have become out of date."""
    words, products = forms.words, sum(len(algebra.products) for algebra in forms.algebras.values())
    return len(words.solved), len(words.relations), len(words.letters) if words.relations else 0, products


def _normalise_matrices(forms: NormalForms, terms: Iterable[Term]) -> None:
    seen: set[Term] = set()
    pending = list(terms)[::-1]
    while pending:
        if (term := pending.pop()) not in seen:
            seen.add(term)
            if a.is_matrix(term):
                forms(term)
            elif not forms.is_letter(term):
                pending += unique(term.args[::-1])
