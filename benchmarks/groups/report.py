"""`report`: what the PDF adds to an evaluation, and how long documents grow."""

from collections.abc import Iterator
from pathlib import Path

from groups.evaluate import mode
from harness import EXAMPLE, Command, Figure, best_of, ratio, rfexposure


def one_radio(modes: int) -> str:
    """All in one table, which is the hardest case for a Word file."""
    return "\n".join(["radios:", "  r:", "    modes:", *(f"      - {mode(n)}" for n in range(modes)), "distance: 2 m"])


def many_scenarios(count: int) -> str:
    """Each has two radios of its own, and so three tables and a chart."""
    lines = ["radios:", *(f"  r{n}: {{modes: [{mode(n)}]}}" for n in range(2 * count)), "scenarios:"]
    lines += [f"  - {{name: Case {n}, distance: {20 + n} cm, radios: [r{2 * n}, r{2 * n + 1}]}}" for n in range(count)]
    return "\n".join(lines)


def report(output: Path, text: str) -> Command:
    output.with_suffix(".yaml").write_text(text, encoding="utf-8")
    return rfexposure("report", output.with_suffix(".yaml"), "-o", output)


def measure(folder: Path) -> Iterator[Figure]:
    evaluate, pdf = best_of(7, rfexposure("evaluate", EXAMPLE), rfexposure("report", EXAMPLE, "-o", folder / "e.pdf"))
    yield ratio("example's PDF / evaluate", pdf, evaluate, target=3)

    small, large = best_of(3, *(report(folder / f"modes-{count}.docx", one_radio(count)) for count in (100, 1_000)))
    yield ratio("DOCX of 1,000 modes / 100 modes", large, small, target=5)

    (long,) = best_of(1, report(folder / "scenarios.pdf", many_scenarios(400)))
    yield Figure("peak memory, PDF of 400 scenarios", long.peak_mb, 500, " MB", f"{long.seconds:.1f} s")
