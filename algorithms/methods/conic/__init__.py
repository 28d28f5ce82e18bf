"""The methods of Hildebrand's lecture."""

from algorithms.methods.conic.higher_order import HigherOrder
from algorithms.methods.conic.long_step import WideLongStep
from algorithms.methods.conic.newton import Newton
from algorithms.methods.conic.potential import PotentialReduction
from algorithms.methods.conic.predictor_corrector import WidePredictorCorrector
from algorithms.methods.conic.short_step import PrimalShortStep
from algorithms.methods.method import Method

__all__ = [
    "METHODS",
    "HigherOrder",
    "Newton",
    "PotentialReduction",
    "PrimalShortStep",
    "WideLongStep",
    "WidePredictorCorrector",
]

METHODS: tuple[type[Method], ...] = (
    Newton,
    PrimalShortStep,
    PotentialReduction,
    WideLongStep,
    WidePredictorCorrector,
    HigherOrder,
)
