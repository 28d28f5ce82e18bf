"""Random exact LPs with positive starts. Each kind meets the hypotheses of some claim by construction."""

from __future__ import annotations

from fractions import Fraction
from random import Random
from typing import Any

from algorithms.arithmetic import Matrix
from algorithms.arithmetic.field import QQ
from algorithms.methods.lp.system import Point, norm_inf, over
from algorithms.problems.random_sdp import random_matrix
from verify import Case

SIZES = [1, 1, 2, 2, 2, 3, 3, 4, 10]


def _pick(rng: Random, *values: str) -> Fraction:
    return Fraction(rng.choice(values))


def _positive(rng: Random, size: int, decades: int = 0) -> Matrix:
    scales = (Fraction(10) ** rng.randint(-decades, decades) for _ in range(size))
    return QQ.column(scale * Fraction(rng.randint(1, 12), 4) for scale in scales)


def _matrix_and_point(rng: Random) -> tuple[Matrix, Point]:
    """A may have any rank, and the point may be badly scaled."""
    m, n, decades = rng.choice(SIZES[:-1]), rng.choice(SIZES), rng.choice([0, 0, 1, 3])
    return QQ.matrix(random_matrix(rng, m, n)), Point(
        *(_positive(rng, size, decades) for size in (n, m, m, n))
    )


def _feasible_at(A: Matrix, point: Point) -> dict[str, Any]:
    return {"A": A, "b": A @ point.x + point.w, "c": A.T @ point.y - point.z}


def _centred(point: Point, mu: Fraction) -> Point:
    """With the same x and y, and all products μ."""
    w, z = (over(QQ.column([mu] * v.rows), v) for v in (point.y, point.x))
    return Point(point.x, w, point.y, z)


def _case(**values: Any) -> Case:
    return {
        name: tuple(map(tuple, value.rationals())) if isinstance(value, Matrix) else value
        for name, value in values.items()
    }


def _run(rng: Random, data: dict[str, Any], point: Point, **fixed: Fraction) -> Case:
    """M just above the start, and a large ε, bring the stop rules within a few passes."""
    settings = {
        "delta": _pick(rng, "1/10", "1/10", "1/2", "1/1000", "99/100"),
        "r": _pick(rng, "9/10", "9/10", "1/2", "999/1000"),
        "rule": _pick(rng, "0", "1"),
        "M": max(norm_inf(point.x), norm_inf(point.y)) * _pick(rng, "1.01", "3", "1e6", "1e6"),
        "eps": point.gamma() * _pick(rng, "0.97", "0.3", "0.003"),
    }
    return _case(**data, **vars(point), **settings | fixed)


def any_start(rng: Random) -> Case:
    """The start may be feasible on either side, and the LP may have no solution."""
    A, point = _matrix_and_point(rng)
    data = _feasible_at(A, point)
    for name in "bc":
        if rng.random() < 0.7:
            data[name] = QQ.matrix(random_matrix(rng, data[name].rows, 1))
    return _run(rng, data, point)


def central_start(rng: Random) -> Case:
    A, point = _matrix_and_point(rng)
    point = _centred(point, _pick(rng, "1", "1/1000", "1e6"))
    return _run(rng, _feasible_at(A, point), point)


def landing_start(rng: Random) -> Case:
    """The path's point at the first μ has the start's x and y. So ΔXΔZ = ΔYΔW = 0, and the Newton step lands."""
    (A, point), delta = _matrix_and_point(rng), _pick(rng, "1/10", "1/2")
    target = _centred(point, delta * point.gamma() / (A.rows + A.cols))
    return _run(rng, _feasible_at(A, target), point, delta=delta)


def ray_start(sign: int, rng: Random) -> Case:
    """With sign −1 every x > 0 is an improving ray of the primal, and with +1 every y > 0 one of the dual."""
    A, point = _matrix_and_point(rng)
    A = QQ.matrix([[sign * (abs(a) + 1) for a in row] for row in A.tolist()])
    improving = {"b": -_positive(rng, A.rows)} if sign > 0 else {"c": _positive(rng, A.cols)}
    return _run(rng, _feasible_at(A, point) | improving, point)


def bounded_start(rng: Random) -> Case:
    """A feasible start, and a first row of A that bounds the primal set."""
    A, point = _matrix_and_point(rng)
    first, *rest = A.tolist()
    A = QQ.matrix([[abs(a) + 1 for a in first], *([abs(a) for a in row] for row in rest)])
    return _run(rng, _feasible_at(A, point), point)


def nearly_done_start(rng: Random) -> Case:
    """ρ = −σ = γ, just above ε, and x = y, just below M. A short step then ends the run at its widest gap."""
    size, A = _positive(rng, 1), QQ.matrix(random_matrix(rng, 1, 1))
    point = Point(size, _positive(rng, 1), size, _positive(rng, 1))
    gamma, data = point.gamma(), _feasible_at(A, point)
    data |= {"b": data["b"] + QQ.column([gamma]), "c": data["c"] - QQ.column([gamma])}
    near = Fraction(1, 10**4)
    limits = {"eps": gamma * (1 - near**2), "M": norm_inf(size) * (1 + 2 * near)}
    return _run(rng, data, point, r=near, delta=Fraction(1, 10), **limits)


def move(rng: Random) -> Case:
    """A step from any point to the central path. Half of them miss one of its four equations."""
    (A, point), mu = _matrix_and_point(rng), _pick(rng, "1", "1/10", "7")
    target = _centred(Point(*(_positive(rng, v.rows) for v in point)), mu)
    missed = rng.choice(["b", "c", "w", "z", "", "", "", ""])
    target = Point(**{name: v * (2 if name == missed else 1) for name, v in vars(target).items()})
    data = _feasible_at(A, target)
    if missed in data:
        data[missed] += _positive(rng, data[missed].rows)
    steps = {f"d{name}": v - getattr(point, name) for name, v in vars(target).items()}
    return _case(**data, **vars(point), **steps, mu=mu)


def optimum(rng: Random) -> Case:
    """A feasible, complementary point, with another feasible point of the primal or of the dual."""
    A, point = _matrix_and_point(rng)
    x, z = _complementary(rng, point.x, point.z)
    w, y = _complementary(rng, point.w, point.y)
    near = _pick(rng, "1", "1e-6")
    other = x + (_positive(rng, x.rows) - x) * near
    rises = (A @ (other - x)).entries()
    A = QQ.matrix([[-a if rise > 0 else a for a in row] for row, rise in zip(A.tolist(), rises, strict=True)])
    others = {"x_other": other, "y_other": y}
    if rng.random() < 0.5:  # the dual, written as a primal
        A, x, w, y, z, others = -A.T, y, z, x, w, {"x_other": y, "y_other": other}
    return _case(**_feasible_at(A, Point(x, w, y, z)), x=x, w=w, y=y, z=z, **others)


def _complementary(rng: Random, u: Matrix, v: Matrix) -> tuple[Matrix, Matrix]:
    kept = [rng.choice([(a, 0), (0, b), (0, 0)]) for a, b in zip(u.entries(), v.entries(), strict=True)]
    return QQ.column(a for a, _ in kept), QQ.column(b for _, b in kept)
