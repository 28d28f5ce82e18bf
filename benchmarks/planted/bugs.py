"""Bugs planted in the methods. Each replaces a piece of one function's source for the length of a run."""

from __future__ import annotations

import inspect
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import islice
from pkgutil import resolve_name
from typing import Any

from algorithms.errors import Breakdown
from algorithms.methods import METHODS, Method
from verify import Monitor, select
from verify.numerics.iterates import Allowance, discrepancy
from verify.runs import set_up

PASSES, DIGITS = 5, 10
UNCHANGED = 1e-25  # a discrepancy that is only rounding


@dataclass(frozen=True)
class Bug:
    name: str
    method: str
    function: str
    """Its place under `algorithms`."""
    right: str
    wrong: str
    problem: str | None = None
    arithmetic: str = "flint"

    @contextmanager
    def planted(self) -> Iterator[None]:
        function = resolve_name(f"algorithms.{self.function}")
        source, original = textwrap.dedent(inspect.getsource(function)), function.__code__
        if self.right not in source:
            raise LookupError(f"{self.function} no longer has {self.right!r}")
        scope: dict[str, Any] = {}
        text = source.replace(self.right, self.wrong, 1)
        exec(
            compile(text, self.name, "exec"),
            function.__globals__,
            scope,
        )
        function.__code__ = scope[function.__name__].__code__
        try:
            yield
        finally:
            function.__code__ = original

    def set_up(self) -> Method:
        return set_up(METHODS[self.method], self.problem, DIGITS, self.arithmetic, (), lambda remark: None)

    def iterates(self) -> list[Any]:
        method, found = self.set_up(), []
        rounding = Allowance(method, method.ar.bits)
        with suppress(Breakdown):
            found.extend(rounding.blurred(step.after) for step in islice(method, PASSES))
        return found

    def changes_iterates(self) -> bool:
        right = self.iterates()
        with self.planted():
            wrong = self.iterates()
        return len(right) != len(wrong) or max(map(discrepancy, right, wrong)) > UNCHANGED

    def alarm(self) -> str | None:
        """The first violation that is no recorded erratum. A breakdown of the method does not count."""
        method = self.set_up()
        monitor = Monitor(method, select([self.method.split("-")[0]]))
        with suppress(Breakdown):
            for step in islice(method, PASSES):
                for violation in monitor.check(step):
                    if not violation.claim.erratum:
                        return f"{violation.claim.id}, pass {step.k}"
        return None


LP, LP_STEP = "lp-path-following", "methods.lp.path_following:PathFollowing.step"
LP_SYSTEM = "methods.lp.system:System.direction"
PRIMAL, PRIMAL_STEP = "barrier-short-step", "methods.barrier.short_step:PrimalMethod.step"
SHORT, SHORT_STEP = "nt-short-step", "methods.nt.short_step:ShortStep.step"
DIRECTION, QUADRATIC = "methods.nt.path:nt_direction", "cones.psd:PSD.quadratic"
MTY, MTY_CLASS = "nt-predictor-corrector", "methods.nt.predictor_corrector:PredictorCorrector"
HLCP, HLCP_SYSTEM = "hlcp-full-step", "methods.hlcp.system:System"
NEWTON_STEP = "methods.conic.primal:PrimalMethod.newton_step"
DENSE = "nt-exercise-9.2"
FIRST_MU = "self.__dict__.setdefault('kept', state.mu)"

BUGS = [
    Bug("sign of sigma in dz", LP, LP_SYSTEM, "dy - sigma", "dy + sigma"),
    Bug("rho left out", LP, LP_SYSTEM, "to_w - rho", "to_w"),
    Bug("mu over n, not n + m", LP, LP_STEP, "self.system.n + self.system.m", "self.system.n"),
    Bug(
        "the gap of the first pass is kept",
        LP,
        LP_STEP,
        "point.gamma()",
        "self.__dict__.setdefault('kept', point.gamma())",
    ),
    Bug(
        "ratio test with the wrong sign",
        LP,
        "methods.lp.path_following:PathFollowing.step_length",
        "-dv / v",
        "dv / v",
    ),
    Bug("sign of the primal step", PRIMAL, PRIMAL_STEP, "state.point.x + ", "state.point.x - "),
    Bug("y is taken at the old mu", PRIMAL, PRIMAL_STEP, "point(mu)", "point(state.mu)"),
    Bug(
        "theta too cautious",
        PRIMAL,
        "methods.barrier.full_step:FullStepMethod.choose_parameters",
        "+ 2",
        "+ 3",
    ),
    Bug(
        "dynamic update at the old X",
        "barrier-dynamic-step",
        PRIMAL_STEP,
        "lowered(following",
        "lowered(newton",
    ),
    Bug(
        "half a dual step",
        "barrier-dual-short-step",
        "methods.barrier.dual_short_step:DualShortStep.step",
        "mu), 1)",
        "mu), self.ar.number('1/2'))",
    ),
    Bug("sign of X in the right side", SHORT, DIRECTION, "mu - point.x", "mu + point.x"),
    Bug("X and S exchanged in the scaling", SHORT, DIRECTION, "point.x, point.s", "point.s, point.x", DENSE),
    Bug("mu is never lowered", SHORT, SHORT_STEP, "(1 - self.theta) * state.mu", "state.mu"),
    Bug(
        "the step aims at the new mu",
        SHORT,
        SHORT_STEP,
        "state.point, state.mu)",
        "state.point, (1 - self.theta) * state.mu)",
    ),
    Bug("a stale mu is remembered", SHORT, SHORT_STEP, "state.point, state.mu)", f"state.point, {FIRST_MU})"),
    Bug(
        "a step short by 1e-20", SHORT, SHORT_STEP, "direction, 1)", "direction, 1 - self.ar.number('1e-20'))"
    ),
    Bug(
        "half steps in mpmath alone",
        SHORT,
        SHORT_STEP,
        "direction, 1)",
        "direction, 0.5 if self.ar.name == 'mpmath' else 1)",
        arithmetic="mpmath",
    ),
    Bug(
        "mu passes through a float in mpmath",
        SHORT,
        SHORT_STEP,
        "(1 - self.theta) * state.mu",
        "(self.ar.number(float(1 - self.theta)) if self.ar.name == 'mpmath' else 1 - self.theta) * state.mu",
        arithmetic="mpmath",
    ),
    Bug("W*W*X for W*X*W", SHORT, QUADRATIC, "w @ x @ w", "w @ w @ x", DENSE),
    Bug("W*X*W is not symmetrised", SHORT, QUADRATIC, ".symmetrised()", "", DENSE),
    Bug(
        "X*S is not symmetrised",
        MTY,
        f"{MTY_CLASS}._step_length",
        "cone.norm(cone.product(DX, DS))",
        "(cone.as_matrix(DX) @ cone.as_matrix(DS)).norm()",
        DENSE,
    ),
    Bug("12 for 13 in the step length", MTY, f"{MTY_CLASS}._step_length", "13 *", "12 *"),
    Bug(
        "predictor at the uncorrected point",
        MTY,
        f"{MTY_CLASS}.step",
        "self.space, corrected, 0",
        "self.space, state.point, 0",
    ),
    Bug(
        "half the slope in the line search",
        "nt-long-step",
        "methods.nt.long_step:LongStep._step_length",
        "self.ar, slope",
        "self.ar, slope / 2",
    ),
    Bug("sign of the residual", HLCP, f"{HLCP_SYSTEM}.directions", "(state.nu / ", "(-state.nu / "),
    Bug("nu is not lowered", HLCP, f"{HLCP_SYSTEM}.moved", "(1 - theta) * state.nu", "state.nu"),
    Bug("v is not scaled by mu", HLCP, f"{HLCP_SYSTEM}.scaling", "state.s) / root_mu", "state.s)"),
    Bug(
        "the first scaling is kept",
        HLCP,
        "methods.hlcp.full_step:FullStep._scaling",
        " or self._scaled[0] is not state",
        "",
    ),
    Bug("sign of the Newton step", "conic-newton", NEWTON_STEP, "state.x - ", "state.x + "),
    Bug(
        "the damping is not applied",
        "conic-newton",
        NEWTON_STEP,
        "direction.image * gamma",
        "direction.image",
    ),
    Bug(
        "tau is raised half way",
        "conic-short-step",
        "methods.conic.short_step:PrimalShortStep._raised",
        ") - gc) / cc",
        ") - gc) / cc / 2",
    ),
    Bug(
        "sigma left out of the target",
        "conic-long-step",
        "methods.conic.primal_dual:PrimalDualMethod.direction",
        "state.mu * sigma",
        "state.mu / 2",
    ),
]
