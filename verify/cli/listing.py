"""`list`."""

from __future__ import annotations

from verify.cli.terminal import say


def list_all() -> int:
    """List the claims, the methods, the built-in problems, and each subject with its quantities."""
    from algorithms.methods import METHODS
    from algorithms.problems.examples import EXAMPLES
    from verify.catalogue import catalogue, subjects

    _table(
        "Claims",
        {
            claim.id: claim.source + (f" ({claim.erratum.kind})" if claim.erratum else "")
            for claim in catalogue()
        },
    )
    _table(
        "Methods",
        {name: f"{method.title}; --set {', '.join(method.parameters)}" for name, method in METHODS.items()},
    )
    _table("Built-in problems", {name: example.title for name, example in EXAMPLES.items()})
    say("Subjects", "bold")
    for subject in subjects():
        say(f"  {subject.name}: {subject.about}")
        say(f"    {' '.join(quantity.name for quantity in subject.quantities)}")
    return 0


def _table(title: str, rows: dict[str, str]) -> None:
    say(title, "bold")
    width = max(map(len, rows), default=0)
    for name, text in rows.items():
        say(f"  {name:<{width}}  {text}")
    say()
