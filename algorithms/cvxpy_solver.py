"""A solver for CVXPY: `problem.solve(solver=CentralPath(), digits=50)`."""

from __future__ import annotations

from fractions import Fraction
from itertools import islice
from typing import Any

import numpy as np

from algorithms.arithmetic import rational
from algorithms.cones import PSD, Exponential, Free, Lorentz
from algorithms.errors import InputError, missing_extra
from algorithms.problems.model import Model
from algorithms.problems.model_program import program_of
from algorithms.problems.program import Affine, ConicProgram
from algorithms.solver import Result, solve
from algorithms.solver.solution import arithmetic_for, matrices

try:
    from cvxpy import settings
    from cvxpy.constraints import SOC, ExpCone, PowCone3D, SvecPSD
    from cvxpy.error import SolverError
    from cvxpy.reductions.solution import Solution, failure_solution
    from cvxpy.reductions.solvers import utilities
    from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
    from cvxpy.utilities.psd_utils import TriangleKind
except ImportError as error:
    raise ImportError(missing_extra("CentralPath", "CVXPY 1.9 or later", "cvxpy")) from error

CERTIFIED = (
    "CVXPY's conic form of the problem, with every constant the double that CVXPY made of it."
    " That form minimises: for Maximize, the bounds are on the negative of the objective."
)
_OPTIONS = ("digits", "time_limit")
_EXP_ORDER = (0, 2, 1)  # CVXPY's z ≥ y·exp(x/y) is our (x, z, y), and the other way round


class CentralPath(ConicSolver):
    """`solver_stats.extra_stats` has the `result`, its `certificate`, the `program` and what was `certified`."""

    SUPPORTED_CONSTRAINTS = [*ConicSolver.SUPPORTED_CONSTRAINTS, SOC, SvecPSD, ExpCone, PowCone3D]  # noqa: RUF012
    EXP_CONE_ORDER = [0, 1, 2]  # noqa: RUF012
    PSD_TRIANGLE_KIND = TriangleKind.UPPER  # by columns, which is our lower triangle by rows
    PSD_SQRT2_SCALING = False

    def name(self) -> str:
        return "CENTRALPATH"

    def import_solver(self) -> None:
        """There is nothing more to import."""

    def cite(self, data: Any) -> str:
        return "@misc{centralpath, title = {centralpath}}"

    def apply(self, problem: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The objective's constant goes with the data, so that the bounds include it."""
        data, inverse_data = super().apply(problem)
        return data | {settings.OFFSET: inverse_data[settings.OFFSET]}, inverse_data

    def solve_via_data(
        self, data: Any, warm_start: bool, verbose: bool, solver_opts: Any, solver_cache: Any = None
    ) -> tuple[ConicProgram, Result]:
        options = {key: value for key, value in solver_opts.items() if key != "use_quad_obj"}
        if unknown := sorted(set(options) - set(_OPTIONS)):
            raise InputError(f"CentralPath has no option {unknown[0]!r}; it has {', '.join(_OPTIONS)}")
        program = program_of(_model(data))
        return program, solve(program, **options)

    def invert(self, solution: tuple[ConicProgram, Result], inverse_data: Any) -> Solution:
        program, result = solution
        stats = {"certified": CERTIFIED, "program": program, "result": result}
        stats["certificate"] = result.certificate()
        attributes = {settings.SOLVE_TIME: result.seconds, settings.EXTRA_STATS: stats}
        status, duals = _status(result), {}
        equations = inverse_data[self.DIMS].zero
        if status not in (settings.UNBOUNDED, settings.INFEASIBLE_OR_UNBOUNDED) and (
            multipliers := _multipliers(program, result, equations)
        ):
            constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
            duals = utilities.get_dual_values(
                np.array(multipliers), utilities.extract_dual_value, constraints
            )
        if status not in settings.SOLUTION_PRESENT:
            return failure_solution(status, attributes, duals)
        point = np.array([float(value) for value in result.variables.values()])
        value = result.upper if result.objective is None else result.objective
        return Solution(status, float(value or 0), {inverse_data[self.VAR_ID]: point}, duals, attributes)


def _model(data: dict[str, Any]) -> Model:
    """b − Ax lies in the cones, which come in CVXPY's fixed order."""
    A, dims = data[settings.A].tocsr(), data[ConicSolver.DIMS]
    A.sum_duplicates()

    def form(indices: Any, values: Any, constant: Any) -> Affine:
        terms = {int(j): rational(float(value)) for j, value in zip(indices, values, strict=True) if value}
        return Affine(terms, rational(float(constant)))

    c = data[settings.C]
    model = Model(objective=form(range(len(c)), c, data[settings.OFFSET]))
    for j in range(len(c)):
        model.variable(f"x{j + 1}")
    spans = zip(A.indptr, A.indptr[1:], data[settings.B], strict=False)
    rows = (form(A.indices[start:end], -A.data[start:end], b) for start, end, b in spans)
    model.equations += islice(rows, dims.zero)
    model.inequalities += islice(rows, dims.nonneg)
    for cone in (*map(Lorentz, dims.soc), *map(PSD, dims.psd)):
        model.inside(cone, list(islice(rows, cone.dim)))
    for _ in range(dims.exp):
        triple = list(islice(rows, 3))
        model.inside(Exponential(), [triple[k] for k in _EXP_ORDER])
    for alpha in map(float, dims.p3d):
        model.power([Fraction(alpha), 1 - Fraction(alpha)], list(islice(rows, 3)))
    return model


def _status(result: Result) -> str:
    if result.status == "primal_infeasible":
        return settings.INFEASIBLE
    if result.status == "dual_infeasible":
        unbounded = str(result.reason).endswith("the problem is unbounded")
        return settings.UNBOUNDED if unbounded else settings.INFEASIBLE_OR_UNBOUNDED
    if not result.variables or (result.objective is None and result.upper is None):
        raise SolverError(f"CentralPath has no point to give ({result.status}): {result.reason}")
    return {"optimal": settings.OPTIMAL, "approximate": settings.OPTIMAL_INACCURATE}.get(
        result.status, settings.USER_LIMIT
    )


def _multipliers(program: ConicProgram, result: Result, equations: int) -> list[float]:
    """One for each row of CVXPY's, from the side that is not the stated one. Empty if that has no point."""
    parts = result.X if program.stated_as_dual else result.S
    if not (program.stated_as_dual or program.m or result.status == "primal_infeasible"):
        parts = matrices(program.cone, arithmetic_for(result.digits), program.c)  # with no rows, s = c
    if parts is None:
        return []
    found = [] if program.stated_as_dual else [result.y[i] for i in range(equations)]
    for cone, part in zip(program.cone.factors, parts, strict=True):
        if isinstance(cone, PSD):
            found += [part[i, j] for i, j in cone.positions]
        elif cone in (Exponential(), Exponential().dual()):
            found += [part[k] for k in _EXP_ORDER]
        elif program.stated_as_dual or not isinstance(cone, Free):
            found += [weight * part[k] for k, weight in enumerate(cone.weights)]
    return list(map(float, found))
