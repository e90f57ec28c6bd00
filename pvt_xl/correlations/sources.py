"""The publications that serve more than one property, and the oils that each was fitted on.

Ranges are second-hand, in field units. Where none was seen, none is stated.
"""

from __future__ import annotations

from typing import TypeAlias

from pvt_xl.core.correlation import Source
from pvt_xl.core.units import find_unit

Ranges: TypeAlias = dict[str, tuple[float, float]]


def api_range(lightest: float, heaviest: float) -> tuple[float, float]:
    """A range that its authors gave as oil specific gravity."""
    specific_gravity = find_unit("SG")
    return specific_gravity.to_field(heaviest), specific_gravity.to_field(lightest)


def for_rs(ranges: Ranges) -> Ranges:
    """The bubble points of a data set are the pressures that its Rs equation was fitted on."""
    return {"p" if name == "pb" else name: limits for name, limits in ranges.items()}


AL_MARHOUN_1988 = Source("Al-Marhoun 1988", "Journal of Petroleum Technology 40(5), 650-666", "Middle East")
AL_MARHOUN_OILS: Ranges = {
    "t": (74, 240),
    "api": (19.4, 44.6),
    "gg": (0.752, 1.367),
    "rs": (26, 1602),
    "pb": (130, 3573),
}

AL_SHAMMASI_1999 = Source(
    "Al-Shammasi 1999", "SPE 53185; SPE Reservoir Evaluation & Engineering 4(2), 146-160", "Worldwide"
)
AL_SHAMMASI_OILS: Ranges = {
    "t": (74, 341.6),
    "api": (6, 63.7),
    "gg": (0.51, 3.44),
    "rs": (6, 3298.6),
    "pb": (31.7, 7127),
}

ALMEHAIDEB_1997 = Source("Almehaideb 1997", "Journal of the Japan Petroleum Institute 40(3), 232-235", "UAE")
ARABLOO_2014 = Source("Arabloo et al. 2014", "Fluid Phase Equilibria 363, 121-130", "Worldwide")
BEAL_1946 = Source("Beal 1946", "Transactions of the AIME 165, 94; Standing's fit of the charts", "Mostly USA")
BEGGS_ROBINSON_1975 = Source("Beggs and Robinson 1975", "Journal of Petroleum Technology 27(9), 1140")
BURGAN = Source(
    "Burgan et al.",
    "Developing New PVT Correlations for the Libyan Crude Oil Using Samples from Different Reservoirs",
    "Libya",
)
DE_GHETTO_1994 = Source(
    "De Ghetto et al. 1994", "SPE 28904 and SPE 30316", "Mediterranean, Africa, Persian Gulf, North Sea"
)

DINDORUK_CHRISTMAN_2001 = Source(
    "Dindoruk and Christman 2001", "SPE 89030; SPE Reservoir Evaluation & Engineering 7(6), 427-437", "Gulf of Mexico"
)
DINDORUK_CHRISTMAN_OILS: Ranges = {
    "t": (117, 276),
    "api": (14.7, 40),
    "gg": (0.6017, 1.027),
    "rs": (133, 3050),
    "pb": (926, 12230),
}

DOKLA_OSMAN_1992 = Source("Dokla and Osman 1992", "SPE Formation Evaluation 7(1), 41-46", "UAE")
DOKLA_OSMAN_OILS: Ranges = {
    "t": (190, 275),
    "api": api_range(0.8236, 0.886),
    "gg": (0.798, 1.29),
    "rs": (181, 2266),
    "pb": (590, 4640),
}

ELSHARKAWY_ALIKHAN_1997 = Source(
    "Elsharkawy and Alikhan 1997", "Journal of Petroleum Science and Engineering 17, 291-302", "Middle East"
)
FARSHAD_1996 = Source(
    "Farshad et al. 1996", "SPE Latin America/Caribbean Petroleum Engineering Conference, Port of Spain", "Colombia"
)

GLASO_1980 = Source("Glaso 1980", "Journal of Petroleum Technology 32(5), 785-795", "North Sea")
GLASO_OILS: Ranges = {"t": (80, 280), "api": (22.3, 48.1), "gg": (0.65, 1.276), "rs": (90, 2637), "pb": (165, 7142)}

HANAFY_1997 = Source("Hanafy et al. 1997", "SPE 37439", "Egypt")
HANAFY_OILS: Ranges = {"rs": (7, 4272), "pb": (36, 5003)}

JARRAHIAN_2015 = Source("Jarrahian et al. 2015", "Journal of Petroleum Science and Engineering 126, 69-77", "Worldwide")

KAMARI_2019 = Source(
    "Kamari et al. 2019", "Improved models for the estimation of PVT properties of crude oils", "Worldwide"
)
KAMARI_OILS: Ranges = {
    "t": (74, 360.93),
    "api": (6, 56.8),
    "gg": (0.52, 3.44),
    "rs": (7.08, 3298.66),
    "pb": (58.02, 6613.82),
}

KARTOATMODJO_SCHMIDT_1994 = Source(
    "Kartoatmodjo and Schmidt 1994", "Oil & Gas Journal 92(27), 51; SPE 23556", "Worldwide"
)
KARTOATMODJO_SCHMIDT_OILS: Ranges = {
    "t": (75, 320),
    "api": (14.4, 59),
    "gg": (0.4824, 1.668),
    "rs": (0, 2890),
    "pb": (14.7, 6054.7),
    "tsep": (38, 294),
    "psep": (14.7, 1414.7),
}

KHAIRY_1998 = Source("Khairy et al. 1998", "Oil & Gas Journal 96(18), 114", "Egypt")
KHAMEHCHI_2009 = Source("Khamehchi et al. 2009", "Petroleum Science 6(1), 86-90", "Middle East")

LASATER_1958 = Source(
    "Lasater 1958",
    "Journal of Petroleum Technology 10(5), 65-67; the usual fits of its charts",
    "Canada, USA, South America",
)
LASATER_OILS: Ranges = {"t": (82, 272), "api": (17.9, 51.1), "gg": (0.574, 1.223), "rs": (3, 2905), "pb": (48, 5780)}

LEVITAN_MURTHA_1999 = Source("Levitan and Murtha 1999", "Oil & Gas Journal 97(10), 70")
MACARY_1993 = Source(
    "Macary and El-Batanoney 1993", "Journal of the Japan Petroleum Institute 36(6), 472-478", "Gulf of Suez"
)
MAZANDARANI_ASGHARI_2007 = Source(
    "Mazandarani and Asghari 2007", "European Congress of Chemical Engineering, ECCE-6", "Iran"
)

OMAR_TODD_1993 = Source("Omar and Todd 1993", "SPE Asia Pacific Oil and Gas Conference", "Malaysia")
OMAR_TODD_OILS: Ranges = {
    "t": (125, 280),
    "api": (26.6, 53.2),
    "gg": (0.612, 1.315),
    "rs": (142, 1440),
    "pb": (790, 3851),
    "bo": (1.085, 1.954),
}

PETROSKY_FARSHAD_1993 = Source(
    "Petrosky and Farshad 1993", "SPE 26644; SPE Reservoir Evaluation & Engineering 1(5), 416-420", "Gulf of Mexico"
)
PETROSKY_FARSHAD_OILS: Ranges = {
    "t": (114, 288),
    "api": (16.3, 45),
    "gg": (0.5781, 0.8519),
    "rs": (217, 1406),
    "pb": (1574, 6523),
}
PETROSKY_FARSHAD_1995 = Source("Petrosky and Farshad 1995", "SPE 29468", "Gulf of Mexico")

STANDING_1947 = Source("Standing 1947", "Drilling and Production Practice, API, 275-287", "California")
STANDING_OILS: Ranges = {"t": (100, 258), "api": (16.5, 63.8), "gg": (0.59, 0.95), "rs": (20, 1425), "pb": (130, 7000)}

VALKO_MCCAIN_2003 = Source(
    "Valko and McCain 2003", "Journal of Petroleum Science and Engineering 37(3), 153-169", "Worldwide"
)

VAZQUEZ_BEGGS_1980 = Source("Vazquez and Beggs 1980", "Journal of Petroleum Technology 32(6), 968-970", "Worldwide")
VAZQUEZ_BEGGS_OILS: Ranges = {
    "t": (75, 294),
    "api": (15.3, 59.3),
    "gg": (0.511, 1.35),
    "rs": (0, 2199),
    "pb": (15, 6055),
    "tsep": (76, 150),
    "psep": (60, 565),
}

VELARDE_1997 = Source("Velarde, Blasingame and McCain 1997", "Petroleum Society of CIM, paper 97-93")

AL_KHAFAJI = Source("Al-Khafaji", "As quoted at second hand, without a year")
AL_MARHOUN_2004 = Source("Al-Marhoun 2004", "Journal of Petroleum Science and Engineering 42, 209-221", "Middle East")
BERGMAN_SUTTON_2007 = Source("Bergman and Sutton 2007", "SPE 110194", "Worldwide")
DEFINITION = Source("Definition", "A definition; no paper is cited")
HOSSAIN_2005 = Source("Hossain et al. 2005", "SPE International Thermal Operations and Heavy Oil Symposium")
KHAN_1987 = Source("Khan et al. 1987", "SPE 15720", "Saudi Arabia")
LABEDI_1992 = Source("Labedi 1992", "Journal of Petroleum Science and Engineering 8(3), 221", "Libya")
SUTTON_2007 = Source("Sutton 2007", "Sutton 2007, SPE 97099")
TOTAL_CFP_1983 = Source("Total CFP 1983", "As quoted in Banzer 1996", "Eastern Venezuela")
TOTAL_CFP_OILS: Ranges = {"api": (0, 45)}
MCCAIN_1990 = Source("McCain 1990", "McCain 1990, The Properties of Petroleum Fluids, 2nd edition")
