"""Arithmetic as it is printed, read into a tree."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rfexposure.documents.figures.figure import Figure

PI = Figure("π", repr(math.pi), math.pi, 0)
_ONE_HALF = Figure("1/2", "0.5", 0.5, 0)
_DEEPEST = 30


class Node(NamedTuple):
    operator: str  # One of + - * / ^, or "log", "negative" or "group".
    parts: "tuple[Expression, ...]"


Expression = Figure | Node
Symbol = Figure | str


class NotArithmeticError(Exception):
    pass


def parse(symbols: Sequence[Symbol]) -> Expression:
    parser = _Parser(symbols)
    tree = parser.sum(0)
    if parser.index < len(symbols):
        raise NotArithmeticError
    return tree


class _Parser:
    def __init__(self, symbols: Sequence[Symbol]) -> None:
        self.symbols, self.index = symbols, 0

    def _next(self) -> Symbol:
        return self.symbols[self.index] if self.index < len(self.symbols) else ""

    def _takes(self, *operators: str) -> str:
        if isinstance(symbol := self._next(), str) and symbol in operators:
            self.index += 1
            return symbol
        return ""

    def sum(self, depth: int) -> Expression:
        tree = self._product(depth)
        while operator := self._takes("+", "-"):
            tree = Node(operator, (tree, self._product(depth)))
        return tree

    def _product(self, depth: int) -> Expression:
        tree = self._side_by_side(depth)
        while operator := self._takes("*", "/"):
            tree = Node(operator, (tree, self._side_by_side(depth)))
        return tree

    def _side_by_side(self, depth: int) -> Expression:
        """As in "4π(20)²", which binds more tightly than a written sign."""
        tree = self._power(depth)
        while self._next() in {"(", "√", "log", PI} or (
            self.symbols[self.index - 1] in {")", PI} and self._is_figure()
        ):
            tree = Node("*", (tree, self._power(depth)))
        return tree

    def _is_figure(self) -> bool:
        return isinstance(self._next(), Figure)

    def _power(self, depth: int) -> Expression:
        tree = self._atom(depth)
        return Node("^", (tree, self._atom(depth + 1))) if self._takes("^") else tree

    def _atom(self, depth: int) -> Expression:
        symbol = self._next()
        self.index += 1
        if isinstance(symbol, Figure):
            return symbol
        if depth > _DEEPEST or symbol not in {"(", "√", "log", "-", "+"}:
            raise NotArithmeticError
        if symbol == "(":
            tree = self.sum(depth + 1)
            if not self._takes(")"):
                raise NotArithmeticError
            return Node("group", (tree,))
        inner = self._atom(depth + 1)
        if symbol == "√":
            return Node("^", (inner, _ONE_HALF))
        return inner if symbol == "+" else Node("log" if symbol == "log" else "negative", (inner,))


def leaves(tree: Expression) -> Iterator[Figure]:
    if isinstance(tree, Figure):
        yield tree
    else:
        for part in tree.parts:
            yield from leaves(part)


def interval(tree: Expression) -> tuple[float, float, float]:
    """The least, the nominal and the greatest value. Whole numbers are exact. NaN where there is none."""
    if isinstance(tree, Figure):
        half = tree.half if tree.half < 0.5 else 0
        return tree.number - half, tree.number, tree.number + half
    parts = [interval(part) for part in tree.parts]
    if tree.operator == "^" and isinstance(tree.parts[1], Figure):
        parts[1] = (parts[1][1],) * 3
    try:
        corners = [_apply(tree.operator, one, other) for one in parts[0][::2] for other in parts[-1][::2]]
        return min(corners), _apply(tree.operator, parts[0][1], parts[-1][1]), max(corners)
    except (ArithmeticError, ValueError):
        return math.nan, math.nan, math.nan


def _apply(operator: str, one: float, other: float) -> float:
    match operator:
        case "+":
            return one + other
        case "-":
            return one - other
        case "*":
            return one * other
        case "/":
            return one / other
        case "^":
            return math.pow(one, other)
        case "log":
            return math.log10(one)
    return -one if operator == "negative" else one


def as_figure(tree: Expression) -> Figure:
    """A part of an expression, taken as one number."""
    if isinstance(tree, Figure):
        return tree
    low, number, high = interval(tree)
    printed = " ".join(each.printed for each in leaves(tree))
    return Figure(printed, f"{number:.6g}", number, max(high - number, number - low), next(leaves(tree)).unit)


def terms(tree: Expression) -> list[Expression]:
    """Those of a sum."""
    if isinstance(tree, Node) and tree.operator in {"+", "group"}:
        return [term for part in tree.parts for term in terms(part)]
    return [tree]


def factors(tree: Expression, exponent: float = 1) -> list[tuple[Figure, float]]:
    """Those of a product, each with its exponent."""
    if isinstance(tree, Node):
        first, last = tree.parts[0], tree.parts[-1]
        if tree.operator in {"*", "/"}:
            return [*factors(first, exponent), *factors(last, exponent if tree.operator == "*" else -exponent)]
        if tree.operator == "group":
            return factors(first, exponent)
        if tree.operator == "^" and (power := interval(last)[1]) in {0.5, 2} and as_figure(first).printed != "10":
            return factors(first, exponent * power)
    return [(as_figure(tree), exponent)]
