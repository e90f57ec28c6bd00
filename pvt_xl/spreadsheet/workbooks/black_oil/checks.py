"""Why there is no table, or what is doubtful about the one there is."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.fitted_range import input_limits, limits_text, widened
from pvt_xl.core.units import SYSTEMS
from pvt_xl.fluid import Fluid
from pvt_xl.fluid.choices import CHOSEN, ROLES
from pvt_xl.fluid.columns import SATURATED_ROWS
from pvt_xl.fluid.inputs import CONFLICTS, HIGHEST_PB, LOWEST_PB, MEASURED
from pvt_xl.fluid.plausibility import MISMATCH
from pvt_xl.fluid.report import DEAD_BO_TOLERANCE, NEGATIVE_COMPRESSIBILITY, RANGE_CHECKS
from pvt_xl.fluid.steps import FLUID_STEPS, Call, input_step
from pvt_xl.fluid.trends import GASLESS_PSIA, HIGHEST_PSIA, TRENDS, Trend
from pvt_xl.spreadsheet.formula import formula
from pvt_xl.spreadsheet.workbooks.black_oil.form import LABELS, LIBERATION_BASIS, Form
from pvt_xl.spreadsheet.workbooks.black_oil.settings import Settings
from pvt_xl.spreadsheet.workbooks.black_oil.steps import TABLE_ROWS, Rows
from pvt_xl.spreadsheet.workbooks.lab_sheets.checks import data_warnings
from pvt_xl.spreadsheet.workbooks.lab_sheets.inputs import LabSheets
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import Figure, Ledger, Step, first_that_holds, joined, literal

EXAMPLE_LABEL = "Made-up example"
_UNFIT = " cannot give a valid table for this fluid: "
_BUBBLE_POINT_ROW = SATURATED_ROWS - 1


def _sentence(message: str) -> str:
    return f"{message[0].upper()}{message[1:]}."


def _input_problems(settings: Settings) -> Iterator[tuple[str, Step]]:
    inputs = settings.inputs
    yield f"{settings.system}=0", joined("Choose the units from the list.")
    for key, label in LABELS.items():
        yield f'{settings.faults[key]}<>""', joined(f"{label}: ", settings.faults[key])
    for part in CHOSEN:
        yield (
            f"{settings.choices[part].position}=0",
            joined(f"{ROLES[part].label}: choose a correlation from the list."),
        )
    for conflict in CONFLICTS:
        tests = [*(f'{inputs[key]}<>""' for key in conflict.given), *(f'{inputs[key]}=""' for key in conflict.blank)]
        if conflict.condition is not None:
            tests.append(f"IFERROR({formula(conflict.condition, {x: str(inputs[x]) for x in inputs})},FALSE)")
        yield f"AND({','.join(tests)})", joined(_sentence(conflict.message))


def _fluid_problems(settings: Settings, figures: Mapping[str, Figure]) -> Iterator[tuple[str, Step]]:
    for name, step in FLUID_STEPS.items():
        if isinstance(step, Call):
            used = f'{figures[input_step(step.part)]}=""' if step.part in ("pb", "muod") else "TRUE"
            remedy = "it has no result. Choose another, or give the RSB, BOB, TSEP or PSEP that it needs."
            yield f"AND({used},ISERROR({figures[name]}))", joined(settings.choices[step.part].name, _UNFIT + remedy)
        if name == "pb":
            beyond = f"OR({figures[name]}<={literal(LOWEST_PB)},{figures[name]}>={literal(HIGHEST_PB)})"
            remedy = "its bubble point is impossible. Check RSB and its unit, give PB, or choose another."
            yield beyond, joined(settings.choices["pb"].name, _UNFIT + remedy)
    yield f"{figures['top']}>{literal(HIGHEST_PSIA)}", joined("The highest pressure is too high; check its unit.")


def _broken(trend: Trend, rows: Rows) -> str:
    first = _BUBBLE_POINT_ROW if trend.side == "above" else 0
    last = _BUBBLE_POINT_ROW if trend.side == "below" else TABLE_ROWS - 1
    missing = f"COUNT({rows.table(trend.column, first, last)})<{last - first + 1}"
    if not trend.sign:
        return missing
    later, earlier = rows.table(trend.column, first + 1, last), rows.table(trend.column, first, last - 1)
    wrong = f"--({later}{'<=' if trend.sign > 0 else '>='}{earlier})"
    if trend.side == "below":
        rs, p = rows.table("rs", first + 1, last), rows.table("p", first + 1, last)
        wrong += f",1-({rs}=0)*({p}<={literal(GASLESS_PSIA)})"
    return f"IF({missing},TRUE,SUMPRODUCT({wrong})>0)"


def _row_problems(settings: Settings, rows: Rows) -> Iterator[tuple[str, Step]]:
    for trend in TRENDS:
        fault = f"it has no value for {trend.subject} at some pressure" + f", or {trend.wrong_way}" * bool(trend.sign)
        remedy = ". Choose another" + (", or check GG and T." if trend.part == "z" else ".")
        yield _broken(trend, rows), joined(settings.choices[trend.part].name, _UNFIT + fault + remedy)
    water = ",".join(str(rows.table(key)) for key in ("bw", "muw", "cw"))
    lacking = f"IF(COUNT({water})<{3 * TABLE_ROWS},TRUE,MIN({water})<=0)"
    yield lacking, joined("The water has no properties here. Check T, the salinity and their units.")


def write_problem(ledger: Ledger, settings: Settings, figures: Mapping[str, Figure], rows: Rows) -> Figure:
    """The first reason why there can be no table, or empty text. The workbook is written with none."""
    ledger.section("Reasons for giving no table, each reached only if there is none above it")
    problem = ledger.figure("Check", '""', "")
    refusal = f'{rows.refusal}<>""', (rows.refusal, "")
    add_in = [refusal] if rows.refusal != '""' else []
    # Without the add-in every function fails, so that must be said before any correlation is blamed.
    absent = [(f'ISNUMBER(FIND("add-in",{rows.refusal}))', refusal[1])] if add_in else []
    in_order = (
        *_input_problems(settings),
        *absent,
        *_fluid_problems(settings, figures),
        *add_in,
        *_row_problems(settings, rows),
    )
    for condition, (message, _) in in_order:
        problem = ledger.figure("Check", f'IF({problem}<>"",{problem},IF({condition},{message},""))', "")
    return problem


def _range_remark(correlation: Correlation, call: Call, figures: Mapping[str, Figure], system: Figure) -> Step:
    """Such as "Fitted on T 59 to 176 degF", for the first input that is outside."""
    sources = call.arguments(correlation)
    cases = []
    for name, limits in input_limits(correlation).items():
        if figure := figures.get(sources.get(name, "")):
            low, high = widened(limits)
            outside = f"IF(ISNUMBER({figure}),OR({figure}<{literal(low)},{figure}>{literal(high)}),FALSE)"
            texts = [joined(f"Out of range: {name.upper()} {limits_text(name, limits, x)}") for x in SYSTEMS]
            remark = f"CHOOSE({system},{','.join(text for text, _ in texts)})", texts[system.value - 1][1]
            cases.append((outside, figure.value < low or figure.value > high, remark))
    for gap in correlation.gaps:
        figure = figures[sources[gap.argument]]
        inside = f"AND({figure}>={literal(gap.low)},{figure}<={literal(gap.high)})"
        cases.append((inside, gap.low <= figure.value <= gap.high, joined(f"Fails at this {gap.argument.upper()}")))
    if correlation.caution:
        return joined("Runs against physics; see its help.")
    return first_that_holds(cases, joined("" if input_limits(correlation) else "Fitted range unknown"))


def _write_range_remarks(
    ledger: Ledger, form: Form, settings: Settings, figures: Mapping[str, Figure], problem: Figure
) -> None:
    ledger.section("Fitted ranges, for each correlation in the list")
    for call in RANGE_CHECKS:
        choice = settings.choices[call.part]
        each = (_range_remark(x, call, figures, settings.system) for x in choice.candidates)
        remarks = ledger.series(ROLES[call.part].label, [(f'IFERROR({text},"")', value) for text, value in each])
        chosen: Step = f"INDEX({remarks},{choice.position})", remarks.values[choice.position.value - 1]
        if call.part in MEASURED and call.part != "muob":
            measured = figures[input_step(call.part)]
            chosen = first_that_holds([(f'{measured}<>""', not math.isnan(measured.value), joined(""))], chosen)
        form.remark(form.parts[call.part].remark, f'IF({problem}="",{chosen[0]},"")', str(chosen[1]))


def _table_warnings(
    settings: Settings, figures: Mapping[str, Figure], rows: Rows
) -> Iterator[tuple[str, bool, str | Step]]:
    pb, estimate, p_max = figures["lab_pb"], figures["pb_estimate"], settings.inputs["p"]
    yield (
        f"IFERROR(ABS(LN({pb}/{estimate}))>LN({literal(MISMATCH)}),FALSE)",
        abs(np.log(pb.value / estimate.value)) > np.log(MISMATCH),
        joined("PB is far from what ", settings.choices["pb"].name, " gives for this RSB; check the units of both."),
    )
    extended = "The highest pressure is not above the bubble point, so the table runs on past it."
    yield f"{figures['top']}<>{p_max}", figures["top"].value != p_max.value, extended
    rs, co = (rows.table(key, 1, _BUBBLE_POINT_ROW - 1) for key in ("rs", "co"))
    gasless = joined(settings.choices["rs"].name, " gives no dissolved gas at the lowest pressures.")
    yield f"{rs[0]}=0", rs.values[0] == 0, gasless
    dead, heated = rows.table("bo")[0], figures["bo_heated"]
    yield (
        f"ABS({dead}-{heated})>{literal(DEAD_BO_TOLERANCE)}",
        abs(dead.value - heated.value) > DEAD_BO_TOLERANCE,
        joined(settings.choices["bo"].name, " gives an unlikely Bo at low pressure."),
    )
    negative = np.sum(co.values > 0) < np.sum(rs.values > 0)
    yield f'COUNTIF({co},">0")<COUNTIF({rs},">0")', bool(negative), NEGATIVE_COMPRESSIBILITY


def _lab_warnings(form: Form, settings: Settings, lab: LabSheets) -> Iterator[tuple[str, bool, str | Step]]:
    made_up = "The laboratory points are made up: replace or clear them on the Data sheet."
    in_use = any(label == EXAMPLE_LABEL for label in lab.label.values[lab.included.values > 0])
    yield f'COUNTIFS({lab.label},"{EXAMPLE_LABEL}",{lab.included},1)>0', in_use, made_up
    needed = ",".join(str(settings.inputs[key]) for key in ("rsb", "bob", "rsdb", "bodb"))
    unconverted = (
        "To convert the liberation, give RSB, BOB, and its own GOR and Bo at Pb; until then they are not shown."
    )
    yield f'AND({form.typed["basis"]}="{LIBERATION_BASIS}",COUNT({needed})<4)', False, unconverted
    p = lab.columns["p"]
    yield (
        f"SUMPRODUCT({lab.included}*(1-ISNUMBER({p})))>0",
        bool((np.isnan(p.values) & (lab.included.values > 0)).any()),
        "Laboratory rows without a pressure are not shown.",
    )


def _spaced(ledger: Ledger, sentences: Iterable[Step]) -> Step:
    figures = [ledger.figure("Warning", *sentence) for sentence in sentences]
    text, value = joined(*(part for figure in figures for part in (figure, " ")))
    return f"TRIM({text})", " ".join(str(value).split())


def write_warnings(
    ledger: Ledger,
    form: Form,
    settings: Settings,
    figures: Mapping[str, Figure],
    lab: LabSheets,
    rows: Rows,
    problem: Figure,
    fluid: Fluid,
) -> Figure:
    """Every warning in one text. Remarks on the fitted ranges go beside the drop-downs."""
    _write_range_remarks(ledger, form, settings, figures, problem)
    about_data = data_warnings(ledger, lab)
    ledger.section("Warnings")
    any_doubt = "&".join(map(str, settings.input_warnings.values())) + '<>""'
    doubtful = first_that_holds(
        [(any_doubt, bool(fluid.input_warnings), joined("An input is implausible: see the remark beside it."))]
    )
    sentences = [doubtful]
    for condition, holds, text in (*_table_warnings(settings, figures, rows), *_lab_warnings(form, settings, lab)):
        message = joined(text) if isinstance(text, str) else text
        sentences.append(first_that_holds([(f'IF({problem}="",{condition},FALSE)', holds, message)]))
    return ledger.figure("All warnings", *_spaced(ledger, [*sentences, *about_data]))
