"""Gene expression programming (Ferreira 2001), as Kamari 2019 and Rostami 2020 applied it."""

from pvt_xl.fitting.methods.gep.evolution import search

__all__ = ["search"]
