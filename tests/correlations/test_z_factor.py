"""The fixed Newton steps against bisection, run to the last digit on the equations as the literature prints them."""

import numpy as np
import pytest

import pvt_xl


def bisect(residual, high):
    low = np.zeros_like(high)
    for _ in range(70):
        middle = (low + high) / 2
        under = residual(middle) < 0
        low, high = np.where(under, middle, low), np.where(under, high, middle)
    return low


def dranchuk_abou_kassem(tpr, ppr):
    def z(r):
        return (
            1
            + (0.3265 - 1.07 / tpr - 0.5339 / tpr**3 + 0.01569 / tpr**4 - 0.05165 / tpr**5) * r
            + (0.5475 - 0.7361 / tpr + 0.1844 / tpr**2) * r**2
            - 0.1056 * (-0.7361 / tpr + 0.1844 / tpr**2) * r**5
            + 0.6134 * (1 + 0.721 * r**2) * r**2 / tpr**3 * np.exp(-0.721 * r**2)
        )

    return z(bisect(lambda r: r * z(r) - 0.27 * ppr / tpr, np.full(tpr.shape, 3.0)))


def hall_yarborough(tpr, ppr):
    t = 1 / tpr
    a = 0.06125 * t * np.exp(-1.2 * (1 - t) ** 2) * ppr

    def residual(y):
        return (
            (y + y**2 + y**3 - y**4) / (1 - y) ** 3
            - (14.76 * t - 9.76 * t**2 + 4.58 * t**3) * y**2
            + (90.7 * t - 242.2 * t**2 + 42.4 * t**3) * y ** (2.18 + 2.82 * t)
            - a
        )

    return a / bisect(residual, np.full(tpr.shape, 0.99))


@pytest.mark.parametrize(
    ("function", "converged"),
    [(pvt_xl.gas_z_dranchuk_abou_kassem, dranchuk_abou_kassem), (pvt_xl.gas_z_hall_yarborough, hall_yarborough)],
)
def test_the_fixed_steps_reach_the_converged_z_over_the_whole_chart(function, converged):
    pressures = np.r_[np.geomspace(0.01, 1, 30), np.linspace(1, 3, 101), np.linspace(3, 30, 55)]
    tpr, ppr = np.meshgrid(np.r_[np.linspace(1.05, 1.3, 51), np.linspace(1.3, 3, 35)], pressures)
    np.testing.assert_allclose(function(tpr, ppr), converged(tpr, ppr), rtol=1e-9)


def test_near_the_critical_point_a_result_is_always_a_root():
    tpr, ppr = np.meshgrid(np.linspace(1.025, 1.05, 26), np.linspace(0.8, 1.6, 161))
    np.testing.assert_allclose(pvt_xl.gas_z_dranchuk_abou_kassem(tpr, ppr), dranchuk_abou_kassem(tpr, ppr), rtol=1e-7)


def test_below_the_critical_temperature_there_is_a_vapour_or_a_reason():
    assert 0.8 < pvt_xl.gas_z_dranchuk_abou_kassem(0.9, 0.2) < 0.95
    with pytest.raises(ValueError, match=r"critical temperature"):
        pvt_xl.gas_z_dranchuk_abou_kassem(0.9, 3)
    with pytest.raises(ValueError, match=r"critical temperature"):
        pvt_xl.gas_z_hall_yarborough(0.9, 0.2)
