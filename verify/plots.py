"""The picture of a run: the gap, δ against τ, and the slacks of the claims. It needs the extra `plot`."""

from __future__ import annotations

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from algorithms.errors import InputError, missing_extra
from algorithms.files import replacing
from algorithms.methods import Method, Step
from verify.monitor import Monitor
from verify.runs import logarithm

FORMATS = ("png", "svg", "pdf")
MOST_POINTS = 2000  # beyond this every second one is dropped, so that a long run stays small
NAMED = 8  # claims in the legend


@dataclass(frozen=True)
class _Sample:
    k: int
    log_gap: float
    delta: float
    tau: float
    margins: dict[str, float]


class RunPlot:
    """Refuses, before the run, a picture that could not be drawn after it."""

    def __init__(self, method: Method, path: Path) -> None:
        self._method, self._path, self._format = method, path, path.suffix.lower().lstrip(".")
        if self._format not in FORMATS:
            raise InputError(f"cannot draw {path}: its name should end in .{', .'.join(FORMATS)}")
        try:
            from matplotlib.figure import Figure
        except ImportError:
            raise InputError(missing_extra("--plot", "matplotlib", "plot")) from None
        self.figure = Figure(figsize=(9, 9), layout="constrained")
        self._samples: list[_Sample] = []
        self._stride = 1

    def record(self, step: Step, monitor: Monitor) -> None:
        if self._samples and (self._samples[-1].k - 1) % self._stride:
            self._samples.pop()  # it was kept only in case it was the last
        if len(self._samples) == MOST_POINTS:
            self._samples, self._stride = self._samples[::2], 2 * self._stride
        gap = self._method.ar.rational(self._method.error(step.after))
        delta, tau = (math.nan if x is None else float(x) for x in map(monitor.quantity, ("delta", "tau")))
        margins = {claim.id: x for claim, x in monitor.margins.items() if not claim.erratum}
        self._samples.append(_Sample(step.k, logarithm(gap), delta, tau, margins))

    def save(self) -> None:
        """A method without a radius τ has no neighbourhood to draw."""
        panels = [self._gap]
        panels += [self._proximity] * any(not math.isnan(x.delta + x.tau) for x in self._samples)
        panels += [self._slacks] * any(x.margins for x in self._samples)
        rows = self.figure.subplots(len(panels), sharex=True, squeeze=False)
        for draw, (axes,) in zip(panels, rows, strict=True):
            draw(axes)
            axes.grid(alpha=0.3)
        axes.set_xlabel("pass")
        axes.xaxis.get_major_locator().set_params(integer=True)
        self.figure.suptitle(f"{self._method.title}, in {self._method.ar}", parse_math=False)
        with replacing(self._path) as stream:
            self.figure.savefig(stream.buffer, format=self._format, dpi=110)

    def _line(self, axes: Any, values: list[float], **style: Any) -> None:
        points = [(x.k, y) for x, y in zip(self._samples, values, strict=True) if not math.isnan(y)]
        axes.plot([k for k, _ in points], [y for _, y in points], "." * (len(points) < 100) + "-", **style)

    def _gap(self, axes: Any) -> None:
        self._line(axes, [x.log_gap for x in self._samples], label="gap, or the method's stopping measure")
        axes.axhline(logarithm(self._method.settings["eps"]), color="black", linestyle="--", label="ε")
        _labelled(axes, "log₁₀ gap after the pass")

    def _proximity(self, axes: Any) -> None:
        self._line(axes, [x.delta for x in self._samples], label="δ")
        axes.plot([x.k for x in self._samples], [x.tau for x in self._samples], "k--", label="τ")
        axes.set_ylim(bottom=0)
        _labelled(axes, "δ before the pass")

    def _slacks(self, axes: Any) -> None:
        """The tightest claims in colour. A cross marks a violation."""
        least: dict[str, float] = {}
        for sample in self._samples:
            least |= {id: min(x, least.get(id, x)) for id, x in sample.margins.items()}
        for place, id in enumerate(sorted(least, key=least.__getitem__)):
            values = [x.margins.get(id, math.nan) for x in self._samples]
            style = {"label": id} if place < NAMED else {"color": "0.8", "linewidth": 0.6, "zorder": 1}
            self._line(axes, [abs(x) for x in values], **style)
            if failed := [(x.k, -y) for x, y in zip(self._samples, values, strict=True) if y < 0]:
                axes.plot(*zip(*failed, strict=True), "rx", markersize=10)
        axes.set_yscale("log")
        _labelled(axes, "relative slack")


def _labelled(axes: Any, name: str) -> None:
    axes.set_ylabel(name)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), fontsize="small", frameon=False)
