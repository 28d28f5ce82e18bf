"""The exceptional cone: the squares of 3×3 Hermitian matrices over the octonions.

Octonions do not associate, so no real matrix carries this algebra. Everything comes from the cubic
x³ − tr x·x² + σ(x)·x − det x·e = 0 instead.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from algorithms.arithmetic import Balls, Flint, Matrix, Scalar
from algorithms.cones.hermitian import Hermitian
from algorithms.errors import InputError

NOISE_BITS = 6  # two eigenvalues that agree in all but this many last bits count as equal


@dataclass(frozen=True)
class OctonionPSD(Hermitian):
    """An entry below the diagonal has eight coordinates, which makes 27 in all."""

    n: int = 3
    d = 8

    def __post_init__(self) -> None:
        if self.n != 3:
            raise InputError(f"the octonion cone has order 3, not {self.n}")

    def __str__(self) -> str:
        return "octonion(3)"

    def eigenvalues(self, x: Matrix) -> list[Scalar]:
        return list(self.spectral(x).values)

    def sqrt(self, x: Matrix) -> Matrix:
        return self.function(x, x.ar.sqrt)

    def inverse(self, x: Matrix) -> Matrix:
        """x^#/det x. The determinant is read from x^## = det x·x, which cancels less than the cubic."""
        adjugate = self._adjugate(x)
        return adjugate * (self.inner(x, x) / self.inner(self._adjugate(adjugate), x))

    def _adjugate(self, x: Matrix) -> Matrix:
        """x^# = x² − tr x·x + σ(x)e, whose eigenvalues are λ₂λ₃, λ₃λ₁ and λ₁λ₂."""
        trace = self.trace(x)
        sigma = (trace * trace - self.inner(x, x)) / 2
        return self.product(x, x) - x * trace + self.unit(x.ar) * sigma

    def nearby_frame(self, x: Matrix) -> list[Matrix]:
        """A column of a Hermitian matrix has one real entry. The other two associate, so uu* has rank one."""
        ar = x.ar
        points = Flint(ar.bits) if isinstance(ar, Balls) else ar
        guesses = self._two_idempotents(points.matrix(x.rationals()))
        columns = [ar.matrix(self._columns(c).T.rationals()).tolist() for c in guesses]
        return self._gram_schmidt(ar, [[self._outer(ar, u) for u in three] for three in columns])

    def _two_idempotents(self, x: Matrix) -> tuple[Matrix, Matrix]:
        """Roughly multiples of c₁ and c₂, with λ₁ the eigenvalue that stands apart; e where any will do."""
        ar, e = x.ar, self.unit(x.ar)
        z = self._traceless(self._traceless(x))  # twice, because the first scaling magnifies a rounded trace
        if self.inner(z, z) == 0:
            return e, e
        value = self._outer_eigenvalue(z)
        c1 = self._adjugate(z - e * value)
        c1 = c1 / self.trace(c1)
        rest = z - c1 * value + (e - c1) * (value / 2)  # (λ₂ − λ₃)(c₂ − c₃)/2
        size = self.norm(rest)
        if ar.rational(size) <= Fraction(2) ** (NOISE_BITS - ar.bits):
            return c1, e
        return c1, e - c1 + rest * (ar.sqrt(2) / size)

    def _traceless(self, x: Matrix) -> Matrix:
        """x − (tr x/3)e, scaled so that its largest coordinate is ±1 unless all are 0."""
        z = x - self.unit(x.ar) * (self.trace(x) / 3)
        largest = max(abs(a) for a in z.entries())
        return z.ar.column(a / largest for a in z.entries()) if largest > 0 else z

    def _outer_eigenvalue(self, z: Matrix) -> Scalar:
        """The root of t³ − ½‖z‖²t − det z that is farthest from 0, for tr z = 0.

        The other two have the opposite sign, so it is well conditioned. It is within 14% of ±√(2/3)·‖z‖,
        and Newton's method from there doubles its bits at each step.
        """
        square, det = self.inner(z, z), self.inner(z, self.product(z, z)) / 3
        t = z.ar.sqrt(2 * square / 3) * (-1 if det < 0 else 1)
        for _ in range(z.ar.bits.bit_length() + 1):
            t = t - (t**3 - square * t / 2 - det) / (3 * t**2 - square / 2)
        return t
