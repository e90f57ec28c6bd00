"""What Excel refuses in a formula, or reads otherwise than LibreOffice does."""

import math
import re
from functools import cache

from openpyxl.utils import column_index_from_string

from tests.support import excel_functions as excel
from tests.support.formula_syntax import parse, split_reference

LENGTH_LIMIT, NESTING_LIMIT, TEXT_LIMIT = 8192, 64, 255
_COMPARISONS = ("=", "<>", "<", "<=", ">", ">=")
_SAME_DIGITS = str.maketrans("23456789", "1" * 8)


def name_problem(name):
    """Why Excel would refuse this as a defined name or a parameter; None if it would not."""
    if not re.fullmatch(r"(?:[^\W\d]|\\)[\w.\\]{0,254}", name) or name.upper() in ("TRUE", "FALSE"):
        return f"{name} is not a legal name"
    cell = re.fullmatch(r"([A-Z]{1,3})(\d+)", name.upper())
    if (cell and _on_the_sheet(*cell.groups())) or re.fullmatch(r"(R\d*)?(C\d*)?", name.upper()):
        return f"the name {name} looks like a cell"
    return None


def _on_the_sheet(column, row):
    return column_index_from_string(column or "A") <= 16384 and 1 <= int(row or 1) <= 1048576


@cache
def _add_in_functions():
    from pvt_xl.spreadsheet.functions import worksheet_functions  # only workbooks that call them need the import

    return {x.name: (sum(not a.optional for a in x.arguments), len(x.arguments)) for x in worksheet_functions()}


class FormulaRules:
    """`names` maps each defined name, in capitals, to its formula. With `lambdas` there is no add-in to call."""

    def __init__(self, sheets, names, lambdas):
        self.lambdas = lambdas
        self.sheets = {sheet.upper() for sheet in sheets}
        self.names = {name: _parsed_or_none(text) for name, text in names.items()}
        self.callable = dict(excel.EXCEL_2016)
        if lambdas:
            self.callable |= excel.WITH_LAMBDAS | {
                name: _lambda_counts(tree) for name, tree in self.names.items() if tree and tree.text == "_xlfn.LAMBDA"
            }
        self._judged = {}

    def problems(self, formula, kind):
        """`kind` is "cell", "array", "name", or "rule" for a validation or a conditional format."""
        # A formula that is filled down differs from row to row only in its digits, and is judged once.
        key = formula.translate(_SAME_DIGITS), kind
        if key not in self._judged:
            self._judged[key] = list(dict.fromkeys(self._judge(formula, kind)))
        return self._judged[key]

    def _judge(self, formula, kind):
        if len(formula) >= LENGTH_LIMIT:
            return [f"the formula has {len(formula)} characters"]
        try:
            tree = parse(formula)
        except (SyntaxError, RecursionError) as error:
            return [f"bad syntax: {error}"]
        found = list(self._check(tree, frozenset(), 0, kind))
        if kind == "cell" and not found and self._is_range(tree, False, found):
            found.append("the result is a range, so it must be an array formula")
        return found

    def _check(self, node, variables, depth, kind):
        if node.kind == "text" and len(node.text[1:-1].replace('""', '"')) > TEXT_LIMIT:
            yield f"a text in the formula has more than {TEXT_LIMIT} characters"
        elif node.kind == "number" and not math.isfinite(float(node.text)):
            yield f"the number {node.text} is too large"
        elif node.kind == "array" and kind == "rule":
            yield "a validation or a conditional format cannot hold an array constant"
        elif _takes_logical_for_number(node):
            yield f"{node.text} is given TRUE or FALSE, which Excel does not take for a number here"
        elif node.kind == "reference":
            yield from self._check_reference(node.text)
        elif node.kind == "name" and node.text.upper() not in variables and node.text.upper() not in self.names:
            bare = f"_XLPM.{node.text.upper()}" in variables
            yield f"{node.text} lacks the prefix _xlpm." if bare else f"the name {node.text} is not defined"
        elif node.kind == "call":
            depth += 1
            if depth > NESTING_LIMIT:
                yield f"functions are nested more than {NESTING_LIMIT} deep"
                return
            if node.text.upper() not in variables:
                yield from self._check_call(node)
        for index, part in enumerate(node.parts):
            if _declares(node, index):
                yield from _check_declaration(node, index)
            else:
                yield from self._check(part, variables | _declared_for(node, index), depth, kind)

    def _check_reference(self, text):
        sheet, address = split_reference(text)
        if sheet and sheet.upper() not in self.sheets:
            yield f"there is no sheet {sheet}"
        if not all(_on_the_sheet(*re.fullmatch(r"([A-Z]*)(\d*)", corner).groups()) for corner in address.split(":")):
            yield f"{address} is beyond the sheet"

    def _check_call(self, node):
        if counts := self.callable.get(node.text) or (not self.lambdas and _add_in_functions().get(node.text)):
            least, most = counts
            if not least <= len(node.parts) <= most or (node.text == "_xlfn.LET" and len(node.parts) % 2 == 0):
                yield f"{node.text} cannot take {len(node.parts)} arguments"
            positions = excel.REFERENCE_POSITIONS.get(node.text, ())
            if any(_is_calculated(part) for index, part in enumerate(node.parts) if index in positions):
                yield f"{node.text} takes cells, not a calculated array"
            kind = node.parts[0] if node.text == "_xlfn.AGGREGATE" and node.parts else None
            if kind and kind.kind == "number" and float(kind.text) < 14 and any(map(_is_calculated, node.parts[2:])):
                yield "AGGREGATE takes a calculated array only with the functions 14 to 19"
        elif f"_xlfn.{node.text}" in self.callable:
            yield f"{node.text} lacks the prefix _xlfn."
        else:
            yield f"{node.text} is neither on the Excel 2016 list (excel_functions.py) nor a function of this workbook"

    def _is_range(self, node, as_array, found):
        """Whether a node of an ordinary formula gives many cells. Adds to `found` where Excel would keep only one."""
        if node.kind == "reference":
            return len(set(split_reference(node.text)[1].split(":"))) > 1 or bool(re.search(r"\D:|:\$?\d", node.text))
        if node.kind == "name":
            tree = self.names[node.text.upper()]
            return bool(tree) and self._is_range(tree, True, [])
        if node.kind not in ("operator", "call"):
            return False
        if node.text in excel.ARRAY_TAKING:
            as_array = True
        ranges = [self._is_range(part, as_array, found) for part in node.parts]
        if node.text in excel.NEED_ARRAY_ENTRY or node.text == "TRANSPOSE":
            if ranges[0]:
                found.append(f"{node.text} over a range must be an array formula")
            return any(ranges[1:])
        if node.text in (":", "INDEX", "ROW", "COLUMN"):
            whole = any(x.kind == "omitted" or x.text == "0" for x in node.parts[1:])
            return node.text == ":" or (node.text == "INDEX" and whole)
        positions = excel.SINGLE_VALUE_POSITIONS.get(node.text, ())
        elementwise = node.kind == "operator" or node.text in excel.ELEMENTWISE
        many = any(is_range for index, is_range in enumerate(ranges) if elementwise or index in positions)
        if many and not as_array:
            found.append(f"{node.text} over a range must be an array formula, or be inside SUMPRODUCT")
        return many and as_array


def _is_logical(node):
    if node.kind == "operator":
        return node.text in _COMPARISONS
    return node.kind == "call" and (node.text.startswith("IS") or node.text in ("AND", "OR", "NOT", "EXACT"))


def _takes_logical_for_number(node):
    """LibreOffice's logicals are 0 and 1. Excel ranks them above every number, and leaves them out of a sum."""
    if not any(map(_is_logical, node.parts)):
        return False
    if node.kind == "operator":
        return node.text in _COMPARISONS and any(part.kind == "number" for part in node.parts)
    return node.text in ("SUM", "COUNT", "SUMPRODUCT") or (node.text == "MATCH" and node.parts[0].kind == "number")


def _is_calculated(node):
    if node.kind == "call":
        return node.text not in ("INDEX", "OFFSET", "INDIRECT", "CHOOSE", "IF")
    return node.kind not in ("reference", "name") and node.text != ":"


def _parsed_or_none(formula):
    try:
        return parse(formula)
    except (SyntaxError, RecursionError):
        return None


def _lambda_counts(tree):
    parameters = tree.parts[:-1]
    return sum(not x.text.startswith("_xlop.") for x in parameters), len(parameters)


def _declares(node, index):
    last = index == len(node.parts) - 1
    return not last and (node.text == "_xlfn.LAMBDA" or (node.text == "_xlfn.LET" and index % 2 == 0))


def _variable(node):
    return "_XLPM." + node.text.upper().removeprefix("_XLPM.").removeprefix("_XLOP.")


def _declared_for(node, index):
    if node.text not in ("_xlfn.LAMBDA", "_xlfn.LET"):
        return frozenset()
    end = index - index % 2 if node.text == "_xlfn.LET" else index
    return frozenset(_variable(part) for place, part in enumerate(node.parts[:end]) if _declares(node, place))


def _check_declaration(node, index):
    part = node.parts[index]
    prefix, _, name = part.text.partition(".")
    if part.kind != "name" or prefix not in (("_xlpm", "_xlop") if node.text == "_xlfn.LAMBDA" else ("_xlpm",)):
        yield f"{part.text} lacks the prefix _xlpm."
    elif problem := name_problem(name) or ("." in name and f"the parameter {name} holds a period"):
        yield problem
    elif _variable(part) in _declared_for(node, index):
        yield f"{name} is declared twice"
