"""Which rows serve which property."""

import numpy as np

from pvt_xl.analysis.cases import case_for
from pvt_xl.lab.samples import Samples


def test_a_row_is_at_its_bubble_point_only_within_the_rounding_of_a_report():
    p = [1990, 1999.9, 2000, 2000.1, 2010]
    columns = {"t": 200, "api": 35, "gg": 0.8, "rs": 500, "pb": 2000, "bo": 1.3, "muo": 0.5, "muob": 0.5, "p": p}
    samples = Samples.from_columns({key: np.full(5, x, dtype=float) for key, x in columns.items()})
    assert case_for(samples, "bo").index.tolist() == [0, 1, 2, 3]
    assert case_for(samples, "muo").index.tolist() == [4]
    assert 0 not in case_for(samples, "pb").index
