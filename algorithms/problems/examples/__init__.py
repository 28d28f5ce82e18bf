"""The examples and exercises of the texts, by name."""

from algorithms.problems.examples import barrier, conic, hlcp, lp, nt

EXAMPLES = lp.EXAMPLES | barrier.EXAMPLES | nt.EXAMPLES | hlcp.EXAMPLES | conic.EXAMPLES
