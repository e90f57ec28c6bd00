"""Write docs/functions.md from the catalogue: python -m tools.function_reference"""

from pathlib import Path
from string import Template

from pvt_xl.core.correlation import EVIDENCE_MEANING, Evidence
from pvt_xl.core.fitted_range import range_text
from pvt_xl.core.notation import equation_lines
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.correlations import catalogue, families
from tests.support.needs import ROOT

PAGE = ROOT / "docs" / "functions.md"
LONGEST_EQUATION = 12


def title(key):
    text = families()[key].label
    return f"{text[0].upper()}{text[1:]} ({key.upper()})"


def entry(correlation):
    arguments = ",".join(x.upper() if x in correlation.required else f"[{x.upper()}]" for x in correlation.parameters)
    result = QUANTITIES[correlation.quantity]
    lines = equation_lines(correlation.expression, result.symbol)
    facts = {
        "Gives": "" if correlation.ranked else result.help,
        "**Caution**": correlation.caution,
        "Source": str(correlation.source),
        "Region": correlation.source.region,
        "Evidence": correlation.evidence,
        "Fitted range": range_text(correlation),
        "Known failure": "; ".join(gap.reason for gap in correlation.gaps),
    }
    yield f"### {correlation.name}\n"
    yield f"`={correlation.name}({arguments})` {correlation.summary}".rstrip() + "\n"
    yield "".join(f"- {name}: {text}\n" for name, text in facts.items() if text)
    if len(lines) <= LONGEST_EQUATION:
        yield "".join(["```text\n", *(f"{line}\n" for line in lines), "```\n"])
    else:
        yield f"`pvt-xl show {correlation.name}` prints its {len(lines)} steps.\n"


def page():
    by_family = {key: [x for x in catalogue() if x.family is family] for key, family in families().items()}
    arguments = {name for correlation in catalogue() for name in correlation.parameters}
    sections = []
    for key, members in by_family.items():
        sections.append(f"## {title(key)}\n")
        sections += [f"Gives: {QUANTITIES[key].help}\n"] if key in PROPERTIES else []
        sections += [part for correlation in members for part in entry(correlation)]
    anchors = {key: "".join(c for c in title(key).lower() if c not in "()").replace(" ", "-") for key in by_family}
    return Template(Path(__file__).with_name("functions-outline.md").read_text(encoding="utf-8")).substitute(
        contents="\n".join(f"| [{title(key)}](#{anchors[key]}) | {len(x)} |" for key, x in by_family.items()),
        arguments="\n".join(f"| `{key.upper()}` | {x.help} |" for key, x in QUANTITIES.items() if key in arguments),
        evidence="\n".join(f"| {x} | {text} |" for x, text in EVIDENCE_MEANING.items() if x is not Evidence.FITTED),
        sections="\n".join(sections).rstrip(),
    )


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
