"""The Cartesian P*(κ) horizontal linear complementarity problem, with exact rational data."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from algorithms.arithmetic import Matrix, RationalMatrix, rational, rational_matrix, to_text
from algorithms.arithmetic.field import QQ
from algorithms.cones import Lorentz, SymmetricCone, SymmetricProduct, parse_cone, require_symmetric
from algorithms.errors import InputError
from algorithms.problems.elements import Coordinates, block_spans, in_cone


@dataclass(frozen=True)
class Pair:
    x: Coordinates
    s: Coordinates


@dataclass(frozen=True)
class HLCP:
    """Find x, s ∈ K with Qx + Rs = q and ⟨x,s⟩ = 0. Q and R act on coordinates.

    κ, ρp and ρd are assumptions. Whenever Qx + Rs = 0, (1 + 4κ)Σ₊⟨xʲ,sʲ⟩ + Σ₋⟨xʲ,sʲ⟩ ≥ 0, where the sums are
    over the `cone.blocks` with a positive and with a negative term. Some solution has ‖x*‖∞ ≤ ρp and
    ‖s*‖∞ ≤ ρd. A planted `solution` is checked exactly to be such a one.
    """

    cone: SymmetricProduct
    Q: RationalMatrix
    R: RationalMatrix
    q: Coordinates
    kappa: Fraction
    rho_p: Fraction
    rho_d: Fraction
    solution: Pair | None = None

    def __post_init__(self) -> None:
        self._check_length("q", self.q)
        n = self.cone.dim
        for name, rows in (("Q", self.Q), ("R", self.R)):
            if len(rows) != n or any(len(row) != n for row in rows):
                raise InputError(f"{name} should be {n}×{n}, since {self.cone} has {n} coordinates")
        if Lorentz(2) in self.cone.blocks:
            raise InputError("cone has the factor lorentz(2), which is not simple: write it as orthant(2)")
        if self.kappa < 0:
            raise InputError(f"kappa must not be negative, but is {to_text(self.kappa)}")
        for name, rho in (("rho_p", self.rho_p), ("rho_d", self.rho_d)):
            if rho <= 0:
                raise InputError(f"{name} must be positive, not {to_text(rho)}")
        if self.solution:
            self._check_solution(self.solution)

    def _check_length(self, name: str, x: Coordinates) -> None:
        if len(x) != self.cone.dim:
            raise InputError(f"{name} has {len(x)} entries, but {self.cone} has {self.cone.dim} coordinates")

    def _check_solution(self, solution: Pair) -> None:
        cone = self.cone
        e = cone.coordinates(cone.unit(QQ))
        sides = (("x", solution.x, "rho_p", self.rho_p), ("s", solution.s, "rho_d", self.rho_d))
        for name, z, bound, rho in sides:
            self._check_length(f"solution.{name}", z)
            if not in_cone(cone, z):
                raise InputError(f"solution.{name} is not in the cone")
            if not in_cone(cone, [rho * unit - a for unit, a in zip(e, z, strict=True)]):
                raise InputError(
                    f"{bound} = {to_text(rho)} is too small: the planted {name}* has a larger eigenvalue"
                )
        if any(self.residual(solution).entries()):
            raise InputError("solution does not satisfy Qx + Rs = q")
        if any(block_products(cone, solution.x, solution.s)):
            raise InputError("solution is not complementary: ⟨x,s⟩ is not 0")

    def residual(self, pair: Pair) -> Matrix:
        """q − Qx − Rs, exactly."""
        Q, R = QQ.matrix(self.Q), QQ.matrix(self.R)
        return QQ.column(self.q) - Q @ QQ.column(pair.x) - R @ QQ.column(pair.s)

    def split(self, z: Matrix, b: Matrix) -> tuple[Matrix, Matrix]:
        """The exact x and s with x + s = z and Qx + Rs = b, column by column.

        Raises Undefined if Q − R is singular, which no P*(κ) allows: a pair (x, −x) would break it.
        """
        Q, R = QQ.matrix(self.Q), QQ.matrix(self.R)
        x = (Q - R).solve(b - R @ z)
        return x, z - x


def block_products(cone: SymmetricCone, x: Sequence[Any], s: Sequence[Any]) -> list[Any]:
    """⟨xʲ,sʲ⟩ for each simple factor, from coordinates."""
    terms = [a * b * weight for weight, a, b in zip(cone.weights, x, s, strict=True)]
    return [sum(terms[span]) for span in block_spans(cone)]


def hlcp(
    cone: SymmetricCone | str,
    Q: Any,
    R: Any,
    q: Any,
    *,
    kappa: Any,
    rho_p: Any,
    rho_d: Any,
    solution: tuple[Any, Any] | None = None,
) -> HLCP:
    """An HLCP from mpmath or SymPy matrices, NumPy arrays, or lists of ints, fractions or strings."""
    cone = require_symmetric(parse_cone(cone) if isinstance(cone, str) else cone, "cone: an HLCP")
    return HLCP(
        cone if isinstance(cone, SymmetricProduct) else SymmetricProduct((cone,)),
        rational_matrix(Q),
        rational_matrix(R),
        _flat(q),
        rational(kappa),
        rational(rho_p),
        rational(rho_d),
        None if solution is None else Pair(_flat(solution[0]), _flat(solution[1])),
    )


def _flat(value: Any) -> Coordinates:
    return tuple(x for row in rational_matrix(value) for x in row)
