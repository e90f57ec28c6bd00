"""Benchmarks report ratios measured in one run, so that they mean the same on any machine."""

import math
import time


def best_times(contenders, repeats=5, clock=time.process_time):
    """The least time of each callable, by name. They take turns, so that a busy spell falls on all alike."""
    best = dict.fromkeys(contenders, math.inf)
    for _ in range(repeats):
        for name, contender in contenders.items():
            start = clock()
            contender()
            best[name] = min(best[name], clock() - start)
    return best


def report(what, ratio, *, at_most=None, at_least=None):
    """Print one figure beside its target, and say whether it holds."""
    held = ratio <= at_most if at_least is None else ratio >= at_least
    target = f"at most {at_most:.3g}" if at_least is None else f"at least {at_least:.3g}"
    print(f"{what}: {ratio:.3g} (target {target}: {'met' if held else 'MISSED'})", flush=True)
    return held
