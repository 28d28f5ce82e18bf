"""Results for readers and for machines: the terminal, JSON, JUnit XML, a web page and notebooks."""

from verify.reports.wording import Line, Results, digits

__all__ = ["Line", "Results", "digits"]
