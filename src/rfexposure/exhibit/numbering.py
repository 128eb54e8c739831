"""The running numbers of a document's sections, tables and figures."""

from collections.abc import Iterable
from string import ascii_uppercase
from typing import Literal

from rfexposure.exhibit.document import Block, Section


class Numbering:
    def __init__(self) -> None:
        self._levels: list[int] = []
        self._tables = 0
        self._figures = 0
        self._annexes = 0

    def section(
        self, level: Literal[1, 2, 3], title: str, blocks: Iterable[Block] = (), *, reference: bool = False
    ) -> Section:
        self._levels = [*self._levels, 0][:level]
        self._levels[-1] += 1
        return Section(level, ".".join(map(str, self._levels)), title, tuple(blocks), reference)

    def annex(self, title: str, blocks: Iterable[Block]) -> Section:
        self._annexes += 1
        return Section(1, f"Annex {ascii_uppercase[self._annexes - 1]}", title, tuple(blocks))

    def table(self, caption: str) -> str:
        self._tables += 1
        return f"Table {self._tables}. {caption}"

    def figure(self, caption: str) -> str:
        self._figures += 1
        return f"Figure {self._figures}. {caption}"
