"""The algorithms of the texts, one file each."""

from algorithms.methods import barrier, conic, lp
from algorithms.methods.hlcp.full_step import FullStep
from algorithms.methods.method import Method, Step
from algorithms.methods.nt.long_step import LongStep
from algorithms.methods.nt.predictor_corrector import PredictorCorrector
from algorithms.methods.nt.short_step import ShortStep

__all__ = ["METHODS", "FullStep", "LongStep", "Method", "PredictorCorrector", "ShortStep", "Step"]

_ALL: tuple[type[Method], ...] = (
    *lp.METHODS,
    *barrier.METHODS,
    ShortStep,
    LongStep,
    PredictorCorrector,
    FullStep,
    *conic.METHODS,
)
METHODS: dict[str, type[Method]] = {method.name: method for method in _ALL}
