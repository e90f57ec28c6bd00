"""What one column header means, and which unit it states."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.core.units import Unit
from pvt_xl.correlations import catalogue
from pvt_xl.lab.unit_labels import FOREIGN_UNITS, UNIT_SPELLINGS, as_gauge, power_of_ten, scaled, spelled_unit, words
from pvt_xl.lab.vocabulary import GRAVITY, OIL_SG, RULES, WORDS

_LONGEST_HEADER = 160
_LONGEST_PHRASE = 5
_CONDITION = re.compile(
    r"(?:(?:@|\bat\b|\ba\b)\s*)?(?<![a-z\d/^-])\d+(?:[.,]\d+)?(?:/60)?\s*(?:[°º]|deg\w*)?\s*(?:[fc℃℉]|psi[ag]?|bar[ag]?)(?![a-z\d])",
    re.IGNORECASE,
)
_RECIPROCAL = re.compile(r"\s*1\s*/\s*(?:b[ogw]|fvf)", re.IGNORECASE)
_THOUSANDS = re.compile(r"(?:[x\xd7*]\s*|(?<=[(\[]))(?:1[, ]?|')000(?![\d.,])|\bthousands?\b|\bk(?=psi)", re.IGNORECASE)
_REFERENCE_FLUID = re.compile(r"(air|aire|ar|luft|water)\s*=\s*1(?:[.,]0*)?", re.IGNORECASE)


@dataclass(frozen=True)
class Meaning:
    """`key` is empty if the header names no quantity. `unknown` are the words that were not understood."""

    key: str = ""
    ideas: frozenset[str] = frozenset()
    labels: tuple[str, ...] = ()
    """The spellings of units in it, of any dimension."""
    unknown: tuple[str, ...] = ()
    power: int = 0
    strange_unit: str = ""

    @property
    def understood(self) -> bool:
        return bool(self.ideas or self.labels) and not self.unknown

    def units(self, dimension: str) -> list[Unit]:
        """The different units of that dimension that it states."""
        labels = self.labels
        if dimension == "compressibility":
            labels = tuple(x if spelled_unit(x, dimension) else f"1{x}" for x in labels)
        found = [scaled(unit, self.power) for x in labels if (unit := spelled_unit(x, dimension))]
        if dimension == "pressure" and ("gauge" in self.ideas or any(unit.gauge for unit in found)):
            found = [unit if unit.gauge else as_gauge(unit) for unit in found]
        return list({(unit.scale, unit.offset): unit for unit in reversed(found)}.values())


@cache
def _authors() -> frozenset[str]:
    """A column headed with a correlation's name, such as "Pb Standing", holds predictions."""
    names = (x.name.lower().split("_")[1:] for x in catalogue() if x.ranked)
    return frozenset(word for name in names for word in (*name, "".join(name)) if len(word) > 3) - WORDS.keys()


def _is_known(spelling: str) -> bool:
    return spelling in WORDS or spelling in UNIT_SPELLINGS or spelling in FOREIGN_UNITS


def _unglued(word: str) -> list[str] | None:
    """Such as "oildensity", "pbpsia" or "api60". Short pieces are not trusted, or "top" would be a pressure."""
    if _is_known(word):
        return [word]
    shortest = 1 if re.match(r"[一-鿿]", word) else 3
    for cut in range(min(len(word) - 1, 20), 0, -1):
        head, tail = word[:cut], word[cut:]
        if head not in WORDS:
            continue
        if tail in UNIT_SPELLINGS and (len(tail) > 2 or ("temperature" in WORDS[head] and tail in "fck")):
            return [head, tail]
        if tail == "60" or (head in ("oil", "gas", "res", "sep") and tail in WORDS and WORDS[tail] and len(tail) > 1):
            return [head, tail]
        if cut >= shortest and len(word) < 40 and (rest := _unglued(tail)) and len(rest[0]) >= shortest:
            return [head, *rest]
    return None


def _phrases(parts: list[str]) -> Iterator[str]:
    """The longest known spelling at each place."""
    start = 0
    while start < len(parts):
        for length in range(min(_LONGEST_PHRASE, len(parts) - start), 0, -1):
            phrase = "".join(parts[start : start + length])
            # T_R is in degrees Rankine, though Tr is the reservoir's.
            if length == 1 or (_is_known(phrase) and phrase != "tr"):
                break
        yield from _unglued(phrase) or [phrase]
        start += length


def _rule_for(ideas: frozenset[str]) -> str:
    return next((rule.key for rule in RULES if rule.needs <= ideas <= rule.allows), "")


def _parts(text: str) -> Iterator[str]:
    """Brackets and commas end a phrase, so that "Rs (P)" is not the separator GOR, Rsp."""
    text = re.sub(r"(psi|bar|pa|cm[2²])\s*\(([ag])\)", r"\1\2", text, flags=re.IGNORECASE)
    text = re.sub(r"(psi|bar|pa|cm[2²])[\s(]*(?:rel|eff|man|ü)\b", r"\1g", text, flags=re.IGNORECASE)
    text = re.sub(r"1\s*/\s*\(", "1/", text)
    for piece in re.split(r"[(\[{,;:@]", text):
        yield from _phrases(words(piece))


@lru_cache(maxsize=4096)
def meaning_of(header: str) -> Meaning:
    if len(header) > _LONGEST_HEADER or not re.search(r"[^\W\d_]", header):
        return Meaning()
    if in_thousands := _in_thousands(header):
        return in_thousands
    power, text = power_of_ten(header)
    reference = _REFERENCE_FLUID.search(text)
    conditions = _CONDITION.findall(text)
    text = _CONDITION.sub(" ", _REFERENCE_FLUID.sub(" ", text))
    phrases = list(_parts(text))
    ideas = frozenset(idea for phrase in phrases for idea in WORDS.get(phrase, ()))
    labels = tuple(x for x in phrases if x in UNIT_SPELLINGS and (x != "of" or x == phrases[-1]))
    unknown = tuple(x for x in phrases if not _is_known(x))
    if reference:
        ideas = ideas - {"density"} | {"gravity", "oil" if reference[1].lower() == "water" else "gas"}
    if _authors().intersection(unknown):
        ideas |= {"other"}
    stated = re.search(r"[(\[]([^()\[\]]*[^\W\d]\d?/[^\W\d][^()\[\]]*)", text)
    unread = stated[1] if stated and not all(map(_is_known, _parts(stated[1]))) else ""
    strange = next((x for x in phrases if x in FOREIGN_UNITS), unread)
    if _RECIPROCAL.match(text):
        ideas |= {"other"}
    meaning = Meaning(_rule_for(ideas), ideas, labels, unknown, power, strange)
    return replace(meaning, key=_checked_key(meaning, conditions, phrases))


def _in_thousands(header: str) -> Meaning | None:
    """The unit of "Pb (1000 psia)". In "Rs (1000 psia)" the same words are a condition."""
    text, count = _THOUSANDS.subn(" 1e3 ", header)
    if not count or (meaning := meaning_of(text)).key not in QUANTITIES or not meaning.labels:
        return None
    dimension = QUANTITIES[meaning.key].dimension
    fits = dimension in ("pressure", "gas-oil ratio") and all(spelled_unit(x, dimension) for x in meaning.labels)
    return meaning if fits else None


def _checked_key(meaning: Meaning, conditions: list[str], phrases: list[str]) -> str:
    key, ideas = meaning.key, meaning.ideas
    at_standard = all(re.search(r"(?<![\d.,])(60|15)", condition) for condition in conditions)
    of_oil = {"density"} <= ideas <= {"density", "oil", "stocktank", "dead"}
    if of_oil and at_standard and ("stocktank" in ideas or conditions or {"sc", "stc"} & set(phrases)):
        return OIL_SG
    if conditions and key in ("rho", "muo", "muod", "t", "p"):
        return ""  # measured at stated conditions, which need not be the row's
    if phrases in (["y"], ["gr"]):
        return ""  # a coordinate, or a gamma-ray log
    if key == "rhog" and "densidade" in phrases and not meaning.labels:
        return "gg"  # in Portuguese it is the relative density
    if key == "gg" and "kgm3" in meaning.labels:
        return ""  # a density, whose numbers would pass for gravities
    if key == "p" and "pi" in phrases and (meaning.unknown or not meaning.units("pressure")):
        return ""  # a productivity index
    if key in ("", OIL_SG, GRAVITY):
        return key
    if meaning.unknown and (len(meaning.unknown) > 3 or all(len(x) == 1 for x in phrases if WORDS.get(x))):
        return ""  # a sentence, or "Well B"
    if (
        key == "pb"
        and "pressure" not in ideas
        and not {"bp", "bubblepoint", "bubblept", "bubpt", "burbuja", "泡点"} & set(phrases)
    ):
        return key if meaning.units("pressure") else ""
    if key in ("t", "p") and meaning.labels and not meaning.units(QUANTITIES[key].dimension):
        return ""
    return key
