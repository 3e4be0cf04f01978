"""Tables of figures, printed as Markdown as soon as each is complete."""

from collections.abc import Iterable

Row = dict[str, str | float]


def _cell(value: str | float) -> str:
    if isinstance(value, str):
        return value
    rounded = float(f"{value:.3g}")
    return f"{rounded:,.0f}" if abs(rounded) >= 100 else f"{rounded:g}"


def table(title: str, rows: Iterable[Row]) -> None:
    print(f"\n### {title}\n")
    for index, row in enumerate(rows):
        if index == 0:
            print("|", " | ".join(row), "|")
            print("|" + "---|" * len(row))
        print("|", " | ".join(map(_cell, row.values())), "|", flush=True)


def check(what: str, found: object, expected: object) -> None:
    """A figure for a wrong answer is worthless, so the run ends."""
    if found != expected:
        raise AssertionError(f"wrong answer: {what} is {found}, and should be {expected}")
