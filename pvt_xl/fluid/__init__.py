"""One black oil, consistent at every pressure: `black_oil(t=200, api=35, gg=0.75, rsb=600).table(pressures)`."""

from pvt_xl.fluid.fluid import Fluid, black_oil

__all__ = ["Fluid", "black_oil"]
