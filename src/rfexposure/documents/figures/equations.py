"""Worked equations in running text, also over several lines."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rfexposure.documents.figures import expressions
from rfexposure.documents.figures.expressions import PI, Expression, NotArithmeticError, Symbol
from rfexposure.documents.figures.figure import Comma, Figure, figure_of
from rfexposure.documents.notation import NUMBER, UNIT, Token, unit_of
from rfexposure.errors import InputError

_SYMBOL = re.compile(
    rf"(?P<half>(?<=\))\^?1/2(?![\d.]))|(?P<square>(?<=\))\n2\n(?=\)))"
    rf"|(?P<number>(?<![A-Za-wyz§#_\d.]){NUMBER})"
    rf"(?: c?m2(?![\w.])|[ \n]?(?P<unit>{UNIT})| ?[(\[](?P<bracketed>{UNIT})[)\]])?"
    r"|(?P<root>√|(?i:sq(?:rt|r)\b))|(?P<log>(?i:lo?g(?: ?10(?= ?\())?(?![a-z])))|(?P<pi>[πΠ∏]|(?i:\bpi\b))"
    r"|(?P<times>[*·•∙⋅]|(?<![A-Za-z])[xX](?![A-Za-z]{2})|(?<=[WmB])[xX](?=[ \d√]))|(?P<sign>[-+/^÷])"
    r"|(?P<aside>(?<=[\w)] )\((?!(?i:pi|sqrt))[A-Za-z][A-Za-z .*-]{2,24}\))"
    r"|(?P<open>[(\[{])|(?P<close>[)\]}])|(?P<equals>(?<![<>])[=≈](?![<>]))|(?P<gap>[\t\n])|(?P<word>[^\W\d]\w*|\S)"
)
_AS = {"root": "√", "log": "log", "times": "*", "open": "(", "close": ")", "equals": "="}
_LONGEST = 120  # Symbols in one expression.


class Equation(NamedTuple):
    steps: list[Expression]  # What is said to equal the result.
    start: int
    end: int  # Of the last step.
    result_at: int  # Where the result's number begins.
    clean: bool  # It begins after a label or an equals sign, and not in the middle of a name.


class _Lexeme(NamedTuple):
    symbol: Symbol  # "word" for anything that is no arithmetic.
    start: int
    end: int


def _lexemes(text: str, comma: Comma) -> Iterator[_Lexeme]:
    for match in _SYMBOL.finditer(text):
        kind, span = match.lastgroup or "", match.span()
        if match["number"]:
            unit = unit_of(match["unit"] or match["bracketed"] or "")
            try:
                named = not unit and re.match(r"[A-Za-wyz](?!i\b|og|g\b)", text[span[1] : span[1] + 3])
                yield _Lexeme("word" if named else figure_of(Token(match["number"], unit), comma), *span)
            except InputError:
                yield _Lexeme("word", *span)
        elif kind in {"half", "square"}:
            yield _Lexeme("^", *span)
            yield _Lexeme(Figure(match[0].strip(), "", 0.5 if kind == "half" else 2, 0), *span)
        elif kind != "aside":
            sign = match[0].replace("÷", "/") if kind in {"sign", "gap"} else _AS.get(kind, "word")
            yield _Lexeme(PI if kind == "pi" else sign, *span)


def _runs(lexemes: Sequence[_Lexeme]) -> Iterator[list[_Lexeme]]:
    """Stretches of arithmetic, and each other lexeme by itself."""
    run: list[_Lexeme] = []
    depth = 0
    for lexeme, following in zip(lexemes, [*lexemes[1:], None], strict=False):
        symbol = lexeme.symbol
        if symbol in {"\t", "\n"} and run:
            opens = run[-1].symbol in {"+", "-", "*", "/", "^", "(", "√"} or depth > 0
            if opens or (following and following.symbol in ({"*", "/", "√", "+"} if symbol == "\t" else {"/", "√"})):
                continue
        beside = isinstance(symbol, Figure) and symbol is not PI and run and isinstance(run[-1].symbol, Figure)
        if symbol in {"word", "=", "\t", "\n"} or (beside and run[-1].symbol is not PI):
            yield from [run] * bool(run)
            run, depth = [], 0
            if not beside:
                yield [lexeme]
                continue
        run.append(lexeme)
        depth += (symbol == "(") - (symbol == ")")
    yield from [run] * bool(run)


def _expression(run: Sequence[_Lexeme]) -> Expression | None:
    symbols = [each.symbol for each in run] if len(run) <= _LONGEST else []
    while symbols[:1] == ["("] and symbols.count("(") > symbols.count(")"):
        symbols = symbols[1:]
    while (
        symbols and symbols[-1] in {")", "(", "*"} and (symbols[-1] != ")" or symbols.count(")") > symbols.count("("))
    ):
        symbols = symbols[:-1]
    if not symbols:
        return None
    try:
        return expressions.parse(symbols)
    except NotArithmeticError:
        return None


def _result(run: Sequence[_Lexeme]) -> _Lexeme | None:
    """A single figure, which may be followed by itself in another unit."""
    lead = [each.symbol for each in run[:3]]
    index = 1 if lead[:1] in (["-"], ["+"]) else 0
    if index >= len(run) or not isinstance(figure := run[index].symbol, Figure) or figure is PI:
        return None
    following = run[index + 1].symbol if index + 1 < len(run) else ")"
    return run[index] if following in {")", "("} or len(run) == index + 2 else None


def equations_in(text: str, comma: Comma) -> Iterator[Equation]:
    if "=" not in text and "≈" not in text:
        return
    runs = list(_runs(list(_lexemes(text, comma))))
    index = 0
    while index < len(runs):
        first, steps, end = index, list[Expression](), 0
        while index < len(runs) and not _result(runs[index]) and (after := _after_equals(runs, index, text)):
            if (tree := _expression(runs[index])) and not isinstance(tree, Figure):
                steps.append(tree)
            elif not steps:
                break
            end, index = runs[index][-1].end, after
        if steps and index < len(runs) and (result := _result(runs[index])):
            lead = text[max(runs[first][0].start - 30, 0) : runs[first][0].start]
            clean = not re.search(r"\w[ \t]?\Z", lead) or runs[first][0].symbol in {"(", "√"}
            yield Equation(steps, runs[first][0].start, end, result.start, clean)
        index = max(index, first + 1)


def _after_equals(runs: Sequence[list[_Lexeme]], index: int, text: str) -> int | None:
    """The run that this one is said to equal: after "=", which may follow the same name on the next line."""
    for ahead in range(index + 1, min(index + 4, len(runs) - 1)):
        symbol = runs[ahead][0].symbol
        if symbol == "=":
            return ahead + 1 + (runs[ahead + 1][0].symbol in {"\t", "\n"})
        if symbol not in {"\t", "\n"} and not re.fullmatch(UNIT, text[runs[ahead][0].start : runs[ahead][-1].end]):
            break
    start, end = runs[index][0].start, runs[index][-1].end
    name = re.search(r"(?:^|\n)([^\n=]{1,30}?)[ \t]?=[ \t]?$", text[max(start - 40, 0) : start])
    again = name and re.compile(rf"(?:\t[^\n]*)?\n{re.escape(name[1])}[ \t]?=[ \t]?").match(text, end)
    if not again:
        return None
    following = range(index, min(index + 60, len(runs)))
    return next((each for each in following if runs[each][0].start >= again.end()), None)
