"""The first sheet: each scenario's verdict, the overall one, and a chart that follows them."""

import io
from collections.abc import Sequence

from rfexposure.evaluation.result import Result
from rfexposure.exhibit.chart import MOST_BARS
from rfexposure.exhibit.conclusion import statement
from rfexposure.exhibit.document import Document
from rfexposure.exhibit.palette import INK, RULE, SERIES
from rfexposure.exhibit.writers.xlsx.book import MOST_SERIES, Live, Sheet
from rfexposure.exhibit.writers.xlsx.calculation import Calculation

_CHART_ROWS = 16
_HELP = (
    "Change the yellow cells on the scenario sheets, and every result follows. Each input is yellow once: its other "
    'cells copy it. A ratio of "open" means that the method does not apply or an input is not a usable number. '
    "The notes describe the inputs as they were when this file was written."
)


def write_summary(sheet: Sheet, document: Document, result: Result, calculations: Sequence[Calculation]) -> None:
    sheet.line(document.title, "title")
    for text in filter(None, dict.fromkeys([document.subtitle, document.header_left, document.header_right])):
        sheet.line(text, "prose")
    if logo := document.logo:
        scale = min(200 / logo.width, 60 / logo.height)
        sheet.page.insert_image(
            0, 5, "logo.png", {"image_data": io.BytesIO(logo.data), "x_scale": scale, "y_scale": scale}
        )
    overall_row = sheet.row + 1
    sheet.row += 3
    sheet.cells(["Rules", "Scenario", "Separation (cm)", "Highest total ratio", "Verdict"], "heading")
    first = sheet.row
    for each in calculations:
        row = sheet.row
        sheet.cells([each.scenario.rules.title, each.scenario.situation.name])
        sheet.put(row, 2, each.distance)
        sheet.put(row, 3, each.total, digits="0.000")
        sheet.put(row, 4, each.verdict, "verdict")
    verdicts = f"{sheet.address(first, 4)}:{sheet.address(sheet.row - 1, 4)}"
    formula = (
        f'IF(COUNTIF({verdicts},"FAIL")>0,"FAIL",'
        f'IF(COUNTIF({verdicts},"PASS")={len(calculations)},"PASS","UNDETERMINED"))'
    )
    sheet.put(overall_row, 0, "Overall verdict", "heading")
    sheet.put(overall_row, 1, Live(formula, result.verdict.upper()), "verdict")
    sheet.row += 1
    if result.left_out:
        sheet.line(result.left_out, "prose")
    sheet.line(_HELP, "prose")
    for each in calculations:
        if all(other.verdict == "pass" for other in result.by_rules()[each.scenario.rules.id]):
            sheet.line(
                f"Statement for the user manual: {each.scenario.situation.name}, {each.scenario.rules.title}", "caption"
            )
            for text in statement(each.scenario):
                sheet.line(each.while_it_holds(text), "prose")
    sheet.line(document.footer, "small")
    for each in calculations:
        if len(each.scenario.radios) > 1 and len(each.scenario.options) <= MOST_BARS:
            _chart(sheet, each)


def _chart(sheet: Sheet, calculation: Calculation) -> None:
    workbook, name = sheet.book.workbook, calculation.sheet.page.name
    scenario, top = calculation.scenario, calculation.options_row
    bottom = top + len(scenario.options)
    chart = workbook.add_chart({"type": "column", "subtype": "stacked"})
    shares = range(calculation.FIRST_RADIO_COLUMN, calculation.FIRST_RADIO_COLUMN + len(scenario.radios))
    # The limit is a series too. Without room for every radio's share, a bar shows its option's total.
    for index, column in enumerate(shares if len(shares) < MOST_SERIES else [calculation.TOTAL_COLUMN]):
        chart.add_series(
            {
                "name": [name, top, column],
                "categories": [name, top + 1, 0, bottom, 0],
                "values": [name, top + 1, column, bottom, column],
                "fill": {"color": f"#{SERIES[index % len(SERIES)][0]}"},
            }
        )
    limit = workbook.add_chart({"type": "line"})
    line = {"color": f"#{INK}", "dash_type": "dash"}
    marker = {"type": "long_dash", "size": 12, "fill": {"color": f"#{INK}"}, "border": {"none": True}}
    ones = [name, top + 1, calculation.LIMIT_COLUMN, bottom, calculation.LIMIT_COLUMN]
    limit.add_series({"name": "Limit", "values": ones, "line": line, "marker": marker})
    chart.combine(limit)
    chart.set_title({"name": [name, 0, 0], "name_font": {"size": 11}})
    chart.set_y_axis({"name": "Ratio", "min": 0, "major_gridlines": {"visible": True, "line": {"color": f"#{RULE}"}}})
    chart.set_size({"width": 760, "height": 20 * _CHART_ROWS - 20})
    sheet.page.insert_chart(sheet.row + 1, 0, chart)
    sheet.row += _CHART_ROWS
