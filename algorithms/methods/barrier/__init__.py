"""The methods of chapter 8."""

from algorithms.methods.barrier.big_m import BigM
from algorithms.methods.barrier.dual_long_step import DualLongStep
from algorithms.methods.barrier.dual_scaling import DualScaling, PrintedDualScaling
from algorithms.methods.barrier.dual_short_step import DualShortStep
from algorithms.methods.barrier.embedding import SelfDualEmbedding
from algorithms.methods.barrier.short_step import DynamicStep, LargestStep, PrimalShortStep
from algorithms.methods.barrier.split import SplitStep
from algorithms.methods.method import Method

METHODS: tuple[type[Method], ...] = (
    BigM,
    SelfDualEmbedding,
    PrimalShortStep,
    DynamicStep,
    LargestStep,
    SplitStep,
    DualShortStep,
    PrintedDualScaling,
    DualScaling,
    DualLongStep,
)
