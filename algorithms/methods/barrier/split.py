"""The Newton step as the sum of its affine-scaling and centring parts."""

from __future__ import annotations

from algorithms.arithmetic import Scalar
from algorithms.cones import Element
from algorithms.methods.barrier.newton import PrimalNewton
from algorithms.methods.barrier.short_step import LargestStep


class SplitStep(LargestStep):
    """Neither part depends on μ, so the two give both the step and the largest update."""

    name = "barrier-split"
    title = "Algorithm 8.3 by affine scaling and centring"

    def direction(self, newton: PrimalNewton, mu: Scalar) -> Element:
        """ΔX = ΔX_a/μ + ΔX_c."""
        affine, centring = newton.split()
        return affine / mu + centring
