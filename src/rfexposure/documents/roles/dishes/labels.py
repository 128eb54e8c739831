"""What each number and verdict of a study is, by its unit and the words around it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rfexposure.documents.figures import Figure
from rfexposure.documents.notation import has
from rfexposure.documents.roles.checks import says_within
from rfexposure.documents.roles.citations import is_a_rules
from rfexposure.documents.roles.dishes.clauses import Cell, Clause, Number
from rfexposure.documents.roles.records import Value
from rfexposure.rules.tables import Population

_FEED = r"sub.?refl|\bfeed|flange|\bhorn"
_REGIONS = {
    "ground": (r"ground|\b(?:edge|rim)\b", r"\b[SW]g\b"),
    "subreflector": (_FEED, r"\b[SDA](?:sr|fa|sub|feed)\b"),
    "transition": (r"transition|between (?:the )?near", r"\b[RS]t[rz]?\b"),
    "near-field": (r"near.?(?:field|zone|region)|fresnel", r"\b(?:[RS]|PD)nf?\b"),
    "far-field": (r"far.?(?:field|zone|region)|fraunhofer", r"\b(?:[RS]|PD)ff?\b"),
    "surface": (
        r"surface|\bface\b|main reflector|(?:at|on|across) the (?:aperture|reflector|dish)"
        r"|^\W*(?:reflector|aperture)",
        r"\bSs(?:urf\w*)?\b",
    ),
}
_OFF_AXIS = r"off.?(?:the )?(?:axis|beam)|one (?:\w+ )?diameter|side.?lobe|behind"
_POPULATIONS: dict[Population, str] = {
    "general": r"general|un-?controlled|public|\buncont",
    "occupational": r"occupational|(?<!un)(?<!un-)controlled|worker",
}
_LIMIT = r"limit|\bMPE\b|permissible|permitted|allow|guideline|standard|criteri|safe (?:power|level)|threshold"
_BESIDE_THE_POINT = (
    r"height|\bhigh\b|\btall\b|elevation|altitude|above (?:the )?(?:ground|roof|sea|mean)|\bA[GM]S?L\b|focal|clearance"
    r"|speed|(?:cable|waveguide) (?:length|run)|length of|bandwidth|receiv|downlink|\brx\b|noise|G/T|[xc]\w*-?pol"
)
_LENGTHS = {
    "wavelength": r"wave.?length|lambda|λ|\bWl\b",
    "safe": r"\bsafe|compliance (?:dist|bound|range)|keep.?out|exclusion|(?:is|are) (?:met|reached)|(?:falls|drops) "
    rf"|distance (?:to|for|at which|where|beyond)\b.{{0,50}}(?:{_LIMIT}|mW|controlled)"
    r"|(?:minimum|required) distance|\bRsafe",
    "separation": r"separation|fence|barrier|\bstay|\benter|\bkept|approach"
    r"|(?:closest|nearest) (?:person|public|access)",
}
_DISH = r"(?:[\w-]+ ){0,3}?(?:dish|antenna|reflector|earth.?station|terminal|VSAT|parabol|aperture|uplink)"
_FED = (
    r"(?:at|into|to|reach\w*) (?:the )?(?:\w+ )?(?:feed|flange|antenna|OMT|dish|horn)"
    r"|(?:feed|flange|antenna|input) (?:input )?power|antenna input|feed input|net power|delivered|\bP ?(?:feed|in)\b"
)
_AMPLIFIER = r"amplifier|\b(?:HPA|BUC|SSPA|SSPB|TWTA?|PA|klystron|radio)\b|transmitter|output"
_COUNTS = {
    "carriers": r"carriers",
    "antennas": r"(?:number|no\.) of (?:\S+ ){0,2}(?:antennas|dishes)|^ identical (?:antennas|dishes)",
}
INPUTS = frozenset(
    {"diameter", "feed_diameter", "frequency", "wavelength", "gain", "efficiency", "area", "feed_area", "separation"}
    | {"power", "amplifier", "feed", "eirp", "loss", "backoff", "duty", "carriers", "antennas"}
)
_EVERYWHERE = r"everywhere|\b(?:all|every|any) (?:of these|regions?|distances?|points?)\b"
_EXCEPT = r"except|other|\bbut\b|access|occupied|ground|behind|around|off.|exceed|hazard"
_LONGEST_TITLE = 90


@dataclass(eq=False)
class Item:
    value: Value  # Its role is empty if nothing names it.
    kind: str
    clause: int
    region: str = ""
    population: Population | None = None
    lane: int | None = None  # Its antenna, where they stand side by side or in rows.
    at: Value | None = None  # The distance that a density is given for.
    listed: bool = False  # It has a cell or a label, and does not stand in a sentence.
    worked: bool = False
    within: bool | None = None  # What a verdict says.


def region_in(text: str) -> str:
    """Words outrank symbols, and the last phrase those before it.

    >>> region_in("Far Field, (Rt)"), region_in("With that at the feed, the surface has"), region_in("Snf")
    ('far-field', 'surface', 'near-field')
    """
    if has(_OFF_AXIS, text):
        return "off-axis"
    for part in reversed(text.split(",")):
        if found := next((name for name, (words, _) in _REGIONS.items() if has(words, part)), ""):
            return found
    return next((name for name, (_, symbols) in _REGIONS.items() if has(symbols, text)), "")


def population_in(*texts: str) -> Population | None:
    """That which the first of them to name any names alone."""
    named = ([name for name, words in _POPULATIONS.items() if has(words, text)] for text in texts)
    found = next(filter(None, named), [])
    return found[0] if len(found) == 1 else None


class Labeller:
    def __init__(self, clauses: Sequence[Clause]) -> None:
        self.clauses = clauses
        self.region = ""  # That of the title or the sentence above.
        self.title = ""
        self.rows: dict[int, int] = {}  # How many antennas each table has listed.

    def items(self) -> Iterator[Item]:
        for index, clause in enumerate(self.clauses):
            name = self._row_name(index)
            found: list[Item] = []
            for n in range(len(clause.numbers)):
                found.append(self._item(index, n, name, found))
            self._pair(clause, found, name)
            verdicts = list(self._verdicts(index, name, found))
            yield from (*found, *verdicts)
            regions = [each.region for each in found if each.region and each.value.role not in INPUTS]
            if not found and not verdicts and not clause.table:
                is_title = len(clause.text) < _LONGEST_TITLE and not clause.text.endswith((".", "?"))
                self.title = clause.text if is_title or population_in(clause.text) else self.title
                numbered = re.match(r"(\d+|[A-Z])[.)]|Table|Summary|Conclusion", clause.text)
                self.region = _only_region(clause.text) or ("" if numbered else self.region)
            elif regions:
                self.region = regions[-1]

    def _row_name(self, index: int) -> str:
        """The words at the start of a row, with their rest from the line below."""
        clause = self.clauses[index]
        name = clause.numbers[0].label if clause.numbers else clause.cells[0].text
        below = self.clauses[index + 1 : index + 2]
        if has(r"between", name) and region_in(name) in {"", "surface"} and below and not below[0].numbers:
            return f"{name} {below[0].cells[0].text}"
        return name

    def _item(self, index: int, n: int, name: str, earlier: Sequence[Item]) -> Item:
        clause = self.clauses[index]
        number, is_row = clause.numbers[n], clause.cells[0].spot.before is None
        heading, label = clause.cells[number.cell].heading if is_row else "", number.label
        is_bare = not re.search(r"[^\W\d]", re.sub(r"\b(?:or|and|to|is|about|than|less|i\.e)\b", "", label))
        last = earlier[-1] if earlier else None
        if last and (is_bare or (last.kind == "frequency" and len(label) < 14) or last.value.role == "at"):
            label = f"{last.value.label} {label}"
        words = f"{label} {heading}" if is_row else label
        listed = is_row or (len(label.split()) < 10 and bool(re.search(r"[:=\t]", clause.text)))
        role, unit = _role(number, words, name if is_row else "", last if is_bare else None)
        spoken = re.split(r"[,;(]| and | but ", number.after)[0] if not is_row else ""
        own = [heading, label, name] if is_row else [label, spoken]
        own = [name, *own] if name.startswith(label) and name != label else own
        own = [spoken, label] if re.match(r" (?:at|in|on|between) ", spoken) and not listed else own
        region = next(filter(None, map(region_in, own)), "") or (last.region if last and not is_row else "")
        sure = bool(region)
        is_edge = region and has(r"\b(?:begin|start|end)s? at\W*$", label)
        if number.kind == "length" and role in {"", "at"} and (is_edge or not (role and _is_before_density(clause, n))):
            on_axis = (region or self.region) in {"near-field", "far-field", "transition", "off-axis"}
            is_extent = on_axis and (region or has(r"distance|extent|\bR\b|^\W*$", label))
            role = "extent" if is_extent else role * (len(clause.numbers) == 1)
        if number.kind == "density" and not region and (role == "limit" or has(_LIMIT, spoken, name)):
            role = "limit"
        ideas = {
            "each": has(
                r"(?:\bper|\beach|/) ?carrier|^ (?:each|apiece)\b|\bcarriers(?:, each)? (?:of|at|with) $", words, spoken
            ),
            "unsure": not sure,
        }
        value = Value(number.figure, role, unit, frozenset(filter(ideas.get, ideas)), label, number.spot, "text")
        region = region or (self.region if role in {"density", "extent"} else "")
        population = population_in(heading, label, spoken, name)
        return Item(value, number.kind, index, region, population, listed=listed, worked=number.worked)

    def _pair(self, clause: Clause, items: Sequence[Item], name: str) -> None:
        """Gives a density its distance, and each figure its antenna."""
        lengths = [each for each in items if each.value.role == "at"]
        if not lengths and not any(each.region and not each.value.has("unsure") for each in items):
            lengths = [each for each in items if each.kind == "length" and each.value.role in {"", "separation"}]
        for item in (each for each in items if each.value.role == "density" and lengths):
            at = min(lengths, key=lambda each: abs(items.index(each) - items.index(item) + 0.5))
            item.at, at.value.role = at.value, at.value.role or "at"
        cells = {item: number.cell for item, number in zip(items, clause.numbers, strict=True)}
        headed = [each for each in items if each.value.role in INPUTS or region_in(clause.cells[cells[each]].heading)]
        is_varied = len({each.value.role + each.region for each in headed}) > 1 < len(set(map(cells.get, headed)))
        if clause.table and is_varied and not region_in(name) and not has(r"\bat\b", name):  # An antenna's own row.
            self.rows[clause.table] = self.rows.get(clause.table, -1) + 1
            for item in items:
                item.lane = self.rows[clause.table]
            return
        for item in items:
            key = item.value.role, item.value.unit, item.region, item.population
            alike = sorted({cells[o] for o in items if (o.value.role, o.value.unit, o.region, o.population) == key})
            item.lane = alike.index(cells[item]) if len(alike) > 1 else None

    def _verdicts(self, index: int, name: str, items: Sequence[Item]) -> Iterator[Item]:
        clause = self.clauses[index]
        densities = [each for each in items if each.value.role == "density"]
        is_row = clause.cells[0].spot.before is None
        region = (densities[-1].region if densities else "") or _only_region(name if is_row else clause.text)
        asked = f"{self.clauses[index - 1].text} " * (index > 0 and self.clauses[index - 1].text.endswith("?"))
        if is_row:
            parts = [
                (cell, f"{asked}{cell.heading or name}") for cell in clause.cells[1:] if not cell.text[0].isdigit()
            ]
        elif answer := re.fullmatch(r"(.*[:=?\t])\s*([A-Za-z ]{1,30})\.?", clause.text):
            parts = [(clause.cells[-1]._replace(text=answer[2].strip()), asked + answer[1])]
        elif has(r"\b(if|when|unless|whether|beyond|outside|until|from|must|shall|will|may|could)\b", clause.text):
            return
        elif not densities and has(_EVERYWHERE, clause.text) and not has(_EXCEPT, clause.text):
            parts, region = [(clause.cells[-1]._replace(text=clause.text), "")], "near-field"
        else:
            pieces = re.split(r" but | and | while |, (?=it|which)", clause.text)
            is_one = len({each.region for each in densities}) == 1 or (region and not densities)
            parts = [(clause.cells[-1]._replace(text=each), "") for each in pieces if is_one and population_in(each)]
        for cell, question in parts:
            yield from self._verdict(cell, question, index, region, items)

    def _verdict(self, cell: Cell, question: str, index: int, region: str, items: Sequence[Item]) -> Iterator[Item]:
        within = says_within(cell.text, question)
        is_answer = len(cell.text) < 4
        if within is None or (is_answer and not (population_in(question) or has(f"{_LIMIT}|compl|hazard", question))):
            return
        both = has(r"\bboth\b|\ball (?:\w+ )?limits|either", cell.text) or all(
            has(each, cell.text) for each in _POPULATIONS.values()
        )
        named = population_in(cell.text, question, self.title if len(self.clauses[index].cells) > 1 else "")
        ideas = frozenset(["both"] * both)
        value = Value(Figure(cell.text, "0", 0, 0), "verdict", "", ideas, question, cell.spot, "text")
        lanes = {each.lane for each in items if each.value.role == "density"}
        if len(lanes) < 2:
            region = region_in(cell.heading) or region or self.region
            yield Item(value, "", index, region, None if both else named, next(iter(lanes), None), within=within)


def _only_region(text: str) -> str:
    """A text that lists several speaks of none."""
    named = {name for name, (words, _) in _REGIONS.items() if has(words, text)}
    named -= {"surface"} if len(named) > 1 else set()
    return region_in(text) if len(named) < 2 or (len(text) < _LONGEST_TITLE and "transition" in named) else ""


def _is_before_density(clause: Clause, n: int) -> bool:
    return any(each.kind == "density" for each in clause.numbers[max(n - 1, 0) : n + 3])


def _role(number: Number, words: str, name: str, twin: Item | None) -> tuple[str, str]:
    """The role, and the unit where the words must give it."""
    kind, unit, figure = number.kind, number.unit, number.figure
    after = re.split(r"[,;\t]|\band\b|\bwith\b", number.after)[0][:50] if not name else ""
    tail = re.split(r",| and ", words)[-1] if not name and len(words) > 60 else words
    if kind == "other" or (
        kind != "density" and has(_BESIDE_THE_POINT, tail, after[:14]) and not has(r"transmit|\btx|high.power", tail)
    ):
        return "other", unit
    if kind == "length":
        return _length(tail, after, twin), unit
    if kind == "area":
        return "feed_area" if region_in(words) == "subreflector" or words.strip() == "a" else "area", unit
    if kind == "frequency":
        is_edge = is_a_rules("frequency", Value(figure, "", unit, frozenset(), "", number.spot).linear)
        is_range = re.fullmatch(r"\s?(-|to|and)\s?", number.label) or re.fullmatch(r"\s?(-|to|and)\s?", number.after)
        return "other" if is_edge and (is_range or has(r"above|below|up to|over", tail)) else "frequency", unit
    if kind == "density":
        is_limit = has(_LIMIT, tail) and not region_in(tail)
        return "margin" if has("margin", words[-40:]) else "limit" if is_limit else "density", unit
    if kind == "db" and has(r"loss|attenuat|back.?off", tail, after) and not has("gain", tail):
        return "backoff" if has(r"back.?off", tail, after) else "loss", unit
    if kind == "db" and has(r"\b(?:add|rais|increas|boost)|power control", tail, after):
        return "", unit
    if kind == "gain" or (kind in {"db", ""} and has(r"gain|\bG(?:es)?\b", tail) and not has("efficien", tail)):
        is_linear = not unit and (figure.number > 80 or has("ratio|factor|numeric|linear", words))
        return "other" if has(
            _OFF_AXIS + r"|deg|°", words, after
        ) else "gain", "numeric" if is_linear else "dbi" if unit in {"", "db"} else unit
    if kind == "power" or (
        kind == "db"
        and has(r"power(?! dens)|e\.?i\.?r\.?p", tail)
        and not has("below|less|down|lower|reduc", tail, after)
    ):
        return _power(tail, after, twin), "dbw" if kind == "db" else unit
    if kind == "db":
        return "other" if has(
            _OFF_AXIS + r"|below|less|down|lower|reduc|margin|beam|factor of", words, after
        ) else "", unit
    if kind in {"percent", ""}:
        named = {
            "efficiency": r"efficien|η|\beta\b",
            "duty": r"duty",
            **_COUNTS,
            "ratio": r"ratio\b|(?:%|percent\w*|share) of",
        }
        found = next((role for role, pattern in named.items() if has(pattern, tail, after[:22])), "")
        is_input = has(r"power(?! dens)|diameter", tail) and not has(r"\bpi\b|π", tail)
        return found or ("" if is_input or (region_in(words) and (name or words.endswith("\t"))) else "other"), unit
    return "other", unit


def _length(words: str, after: str, twin: Item | None) -> str:
    if twin and twin.kind == "length" and twin.value.role not in {"", "at", "extent"} and not region_in(words[-30:]):
        return twin.value.role
    if has(r"^ (?:above|below|off|over|up|high|tall)\b", after):
        return "other"
    is_size = has(r"diam|\bdia\b|\bsize\b", words) or has(r"^ (?:in diameter|across|diameter|wide)", after)
    if role := next((role for role, pattern in _LENGTHS.items() if has(pattern, words)), ""):
        return "" if role == "separation" and region_in(words) else role
    if has(rf"^ (?:diameter )?(?:{_FEED})", after) or (
        has(rf"{_FEED}|\bD(?:sr?|fa?|sub)\b", words) and not has(rf"^ {_DISH}", after) and not has("between", words)
    ):
        return "feed_diameter"
    if region_in(words) in {"", "surface"} and (
        is_size
        or has(rf"^\)? {_DISH}", after)
        or re.search(r"\bD\W*$|(?i:(?:dish|antenna|reflector|aperture)\W*(?:is|of|\(\w+\))?\W*$)", words)
    ):
        return "diameter" if is_size or not has(r"^ (?:from|of|in front|away|along|behind)\b", after) else ""
    return (
        "at"
        if has(
            r"\bat\W*$|\b(?:at a distance|distance of|Rt?)\W*(?:of )?$|^\W*(?:distance|range)\W*(?:\(\w+\)|Rt?)?\W*$",
            words,
        )
        else ""
    )


def _power(words: str, after: str, twin: Item | None) -> str:
    if twin and twin.kind in {"power", "db"} and twin.value.role in INPUTS and not has(r"\w", after.strip(") ")[:1]):
        return twin.value.role if twin.value.role != "loss" else "power"
    if has(r"e\.?i\.?r\.?p", words, after[:8]):
        return "eirp"
    if has(r"output of|out of", words) and not has(r"^ (?:at|into) the (?:feed|antenna)", after):
        return "amplifier"
    if has(_FED, words, after[:28]):
        return "feed"
    if has(_AMPLIFIER, words, after[:28]):
        return "amplifier"
    if has(r"power|\bP\w?\b|\bfed\b|transmit|driven|radiat|carrier|\btx\b", words, after[:20]):
        return "power"
    return "feed" if has(_FEED, words) else ""
