"""Tables and paragraphs that fit the terminal, stay plain in a pipe, and never read text as markup."""

import sys
from collections.abc import Iterable, Sequence

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from rfexposure.cli.folding import folded
from rfexposure.notes import Note

VERDICT_STYLES = {"pass": "bold green", "fail": "bold red", "undetermined": "bold yellow"}
_LONGEST_LABEL_WORD = 14
_RULE_UNDER_HEAD = box.Box("    \n    \n -  \n    \n    \n    \n    \n    \n", ascii=True)


def _console(width: int | None = None) -> Console:
    return Console(file=sys.stdout, markup=False, highlight=False, emoji=False, width=width)


class Terminal:
    def __init__(self) -> None:
        self.console = _console()
        self.console.width = min(self.console.width, 110)

    def line(self, *parts: str | tuple[str, str], indent: int = 0) -> None:
        """A wrapped paragraph. A part can be a pair of text and style."""
        for line in Text.assemble(*parts).wrap(self.console, self.console.width - indent, overflow="fold"):
            line.rstrip()
            self.console.print(Text(" " * indent) + line)

    def heading(self, text: str) -> None:
        self.console.print()
        self.line((text, "bold"))

    def table(self, headings: Sequence[str], rows: Iterable[Sequence[str | Text]], *, labels: int = 1) -> None:
        """The first `labels` columns are text, which may break anywhere. A figure is never cut: the table grows."""
        texts = [[Text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
        columns = [[heading, *(row[index].plain for row in texts)] for index, heading in enumerate(headings)]
        widths = [max(cell_len(line) for cell in column for line in cell.split("\n")) for column in columns]
        least = [max((cell_len(word) for cell in column for word in cell.split()), default=1) for column in columns]
        least[:labels] = [min(width, _LONGEST_LABEL_WORD) for width in least[:labels]]
        gaps = 2 * (len(widths) - 1)
        while sum(widths) + gaps > self.console.width and widths != least:
            widths[max(range(len(widths)), key=lambda index: widths[index] - least[index])] -= 1
        table = Table(box=_RULE_UNDER_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
        for index, (heading, width) in enumerate(zip(headings, widths, strict=True)):
            table.add_column(heading, justify="left" if index < labels else "right", overflow="fold", width=width)
        for row in texts:
            table.add_row(*row)
        _console(sum(widths) + gaps + 1).print(table)

    def notes(self, notes: Iterable[Note], *, full: bool = False) -> None:
        """Repeated notes fold into one. With `full`, every message and place is still printed."""
        if paragraphs := folded(notes, full=full):
            self.heading("Notes")
        for each in paragraphs:
            self.line((each.heading, "yellow" if each.severity == "warning" else "cyan"))
            for line in each.lines:
                self.line(line, indent=2)

    def item(self, label: str, text: str) -> None:
        """An indented paragraph that hangs from its label."""
        lead = f"  {label}"
        for line in Text(text).wrap(self.console, max(self.console.width - len(lead), 1), overflow="fold"):
            line.rstrip()
            self.console.print(Text(lead) + line)
            lead = " " * len(lead)


def verdict_text(verdict: str) -> Text:
    return Text(verdict.upper(), VERDICT_STYLES[verdict])
