"""What an engineer would write in place of `pvt-xl calc`. Arguments: SOURCE TARGET [READING_ENGINE WRITING_ENGINE]."""

import sys

import pandas as pd

source, target, *engines = sys.argv[1:]
data = pd.read_excel(source, engine=engines[0]) if engines else pd.read_csv(source)
t, api, gg, rs = (data[name] for name in ("T (degF)", "API", "Gas gravity", "Rs (scf/STB)"))
data["Pb (psia)"] = 18.2 * ((rs / gg) ** 0.83 * 10 ** (0.00091 * t - 0.0125 * api) - 1.4)
if engines:
    data.to_excel(target, index=False, engine=engines[1])
else:
    data.to_csv(target, index=False)
