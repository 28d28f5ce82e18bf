"""The exact passage from a model to a conic program, or to the dual of one.

In both, the factors of the cone are a `Free` block if need be, one orthant for the model's inequalities, and
its blocks in order. The model's equations come first: among the rows aᵢ, or as the `Free` block of the dual.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from algorithms.cones import Cone, Free, Orthant, product_of
from algorithms.problems.model import ONE, Block, Model, weighted_sum
from algorithms.problems.program import Affine, ConicProgram, Sparse

HALF = Fraction(1, 2)


def program_of(model: Model) -> ConicProgram:
    """The smaller of the two, by the number of equations and free variables together.

    A row in one variable, such as a bound, can define that variable in the primal, at no cost. Every other
    row of a cone costs the primal an equation, and every variable so defined costs the dual one.
    """
    inequalities = model.inequalities
    if not (inequalities or model.blocks):
        inequalities = [Affine({}, ONE)]  # 1 ≥ 0, so that there is a cone
    blocks = [Block(Orthant(len(inequalities)), inequalities)] * bool(inequalities) + model.blocks
    rows = [row for block in blocks for row in block.rows]
    defining: dict[int, int] = {}
    for i, row in enumerate(rows):
        if len(row.terms) == 1:
            defining.setdefault(next(iter(row.terms)), i)
    if len(rows) - len(defining) <= len(defining):
        return _primal(model, blocks, rows, defining)
    return _dual(model, blocks)


def _cone(free: int, factors: Sequence[Cone]) -> Cone:
    return product_of([Free(free), *factors] if free else factors)


def _primal(model: Model, blocks: list[Block], rows: list[Affine], defining: dict[int, int]) -> ConicProgram:
    """x is the variables that no row defines, and then the value of each row."""
    free = [j for j in range(model.count) if j not in defining]
    cone = _cone(len(free), [block.cone for block in blocks])
    values = list(_row_values(blocks, len(free)))
    z = {j: Affine({k: ONE}) for k, j in enumerate(free)}
    for j, i in defining.items():
        slope = rows[i].terms[j]
        z[j] = weighted_sum([(1 / slope, values[i])], -rows[i].constant / slope)

    def in_x(form: Affine, *more: tuple[int, Affine]) -> Affine:
        return weighted_sum([*((value, z[j]) for j, value in form.terms.items()), *more], form.constant)

    weights, used = cone.weights, set(defining.values())

    def element(form: Affine, sign: int = 1) -> Sparse:
        return {k: v if weights[k] == sign else v / (sign * weights[k]) for k, v in form.terms.items()}

    equations = [in_x(row) for row in model.equations]
    equations += [in_x(row, (-1, values[i])) for i, row in enumerate(rows) if i not in used]
    objective = in_x(model.objective)
    return ConicProgram(
        cone,
        element(objective, -1 if model.maximise else 1),
        tuple(map(element, equations)),
        tuple(-row.constant for row in equations),
        maximise=model.maximise,
        constant=objective.constant,
        names={name: in_x(form) for name, form in model.names.items()},
    )


def _row_values(blocks: list[Block], k: int) -> Iterator[Affine]:
    """Each row of the blocks in the coordinates of x, which begin at k."""
    for block in blocks:
        values = [Affine({k + i: ONE}) for i in range(len(block.rows))]
        if block.rotated:
            values[:2] = Affine({k: HALF, k + 1: HALF}), Affine({k: ONE, k + 1: -ONE})
        yield from values
        k += len(values)


def _dual(model: Model, blocks: list[Block]) -> ConicProgram:
    """y is the variables, and s = c − Σyᵢaᵢ is the rows."""
    rows = list(model.equations)
    for block in blocks:
        if block.rotated:
            u, v, *w = block.rows
            rows += [weighted_sum([(1, u), (HALF, v)]), weighted_sum([(1, u), (-HALF, v)]), *w]
        else:
            rows += block.rows
    a: list[dict[int, Fraction]] = [{} for _ in range(model.count)]
    for k, row in enumerate(rows):
        for j, value in row.terms.items():
            a[j][k] = -value
    b = weighted_sum([(1 if model.maximise else -1, model.objective)]).terms
    return ConicProgram(
        _cone(len(model.equations), [block.cone.dual() for block in blocks]),
        {k: row.constant for k, row in enumerate(rows) if row.constant},
        tuple(a),
        tuple(b.get(j, Fraction(0)) for j in range(model.count)),
        stated_as_dual=True,
        maximise=model.maximise,
        constant=model.objective.constant,
        names=model.names,
    )
