"""Run DECK.DATA in the current folder with OPM Flow, and save its summary. Flow starts only once in a process."""

import json
import sys
from pathlib import Path

from opm.io.ecl import ESmry
from opm.simulators import BlackOilSimulator

status = BlackOilSimulator("DECK.DATA").run()
summary = ESmry("DECK.SMSPEC")
keys = ("TIME", "FPR", "FGOR", "FOPT", "FOIP", "BRS:1,1,1")
Path("summary.json").write_text(json.dumps({key: summary[key, True].tolist() for key in keys}))
sys.exit(status)
