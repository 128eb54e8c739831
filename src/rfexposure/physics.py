"""The equations, one function each. Those without `math` in them work on NumPy arrays too."""

import math
from collections.abc import Sequence

DIPOLE_GAIN_DBI = 2.15  # A numeric gain of 1.64: 47 CFR 1.1307(b)(2).
SPLSR_EXPONENT = 1.5  # Of a pair's sum of SAR (KDB 447498).
IMPEDANCE_OHM = 377.0  # Of free space, as 47 CFR 1.1307(b)(2) rounds it.
W_M2_PER_MW_CM2 = 10.0
SPEED_OF_LIGHT_CM_MHZ = 29979.2458


def linear_from_db(db: float) -> float:
    """A power ratio from decibels: mW from dBm, or numeric gain from dBi."""
    return math.pow(10, db / 10)


def db_from_linear(linear: float) -> float:
    return 10 * math.log10(linear)


def erp_from_eirp(eirp_mw: float) -> float:
    return eirp_mw / linear_from_db(DIPOLE_GAIN_DBI)


def eirp_from_erp(erp_mw: float) -> float:
    return erp_mw * linear_from_db(DIPOLE_GAIN_DBI)


def power_density_mw_cm2(eirp_mw: float, distance_cm: float) -> float:
    """Far-field power density, S = EIRP / (4 pi r^2) (OET Bulletin 65).

    >>> round(power_density_mw_cm2(3981.072, 25), 3)
    0.507
    """
    return eirp_mw / (4 * math.pi * distance_cm**2)


def eirp_from_density(density_mw_cm2: float, distance_cm: float) -> float:
    return density_mw_cm2 * 4 * math.pi * distance_cm**2


def eirp_from_field(e_v_m: float, distance_cm: float) -> float:
    """EIRP in mW from a far-field reading: (E d)^2 / 30 watts, with d in metres.

    >>> round(eirp_from_field(10 ** (96.72 / 20) / 1e6, 300), 2)  # FCC ID 2AFEJ-HWT19A
    1.41
    """
    return (e_v_m * distance_cm / 100) ** 2 / 30 * 1000


def density_from_e(e_v_m: float) -> float:
    """Plane-wave equivalent density in mW/cm2, S = E^2 / 377 ohm."""
    return e_v_m**2 / IMPEDANCE_OHM / W_M2_PER_MW_CM2


def density_from_h(h_a_m: float) -> float:
    """Plane-wave equivalent density in mW/cm2, S = 377 ohm x H^2."""
    return h_a_m**2 * IMPEDANCE_OHM / W_M2_PER_MW_CM2


def e_from_density(density_mw_cm2: float) -> float:
    return math.sqrt(density_mw_cm2 * W_M2_PER_MW_CM2 * IMPEDANCE_OHM)


def h_from_density(density_mw_cm2: float) -> float:
    return math.sqrt(density_mw_cm2 * W_M2_PER_MW_CM2 / IMPEDANCE_OHM)


def h_from_b(b_ut: float) -> float:
    """H in A/m from flux density in microtesla, in air."""
    return b_ut / (0.4 * math.pi)


def reactive_near_field_cm(frequency_mhz: float) -> float:
    """Wavelength / 2 pi, inside which E and H are not those of a plane wave.

    >>> round(reactive_near_field_cm(144), 1)
    33.1
    """
    return SPEED_OF_LIGHT_CM_MHZ / frequency_mhz / (2 * math.pi)


def small_antenna_factors(x: float) -> tuple[float, float]:
    """The square of a small loop's or dipole's field over its far-field value: in its plane, and on its axis.

    x is the distance over wavelength/2 pi. The fields are |1 - x^2 + jx|/x^2 and 2|1 + jx|/x^2.

    >>> small_antenna_factors(1), small_antenna_factors(0.5)
    ((1.0, 8.0), (13.0, 80.0))
    """
    return ((1 - x**2) ** 2 + x**2) / x**4, 4 * (1 + x**2) / x**4


def directional_gain_dbi(gains_dbi: Sequence[float], *, correlated: bool) -> float:
    """The gain of several chains, to apply to their total power (KDB 662911 D01).

    >>> round(directional_gain_dbi([1.41, 1.41, 1.41, 0.86], correlated=True), 2)  # FCC ID PY316200344
    7.3
    >>> round(directional_gain_dbi([2.66, 2.76], correlated=False), 2)
    2.71
    """
    count = len(gains_dbi)
    if min(gains_dbi) == max(gains_dbi):
        return gains_dbi[0] + (db_from_linear(count) if correlated else 0)
    if correlated:
        return db_from_linear(sum(math.pow(10, gain / 20) for gain in gains_dbi) ** 2 / count)
    return db_from_linear(sum(map(linear_from_db, gains_dbi)) / count)


def exceeds(ratio: float) -> bool:
    """Whether a ratio is above 1. Exactly 1 complies, also when binary arithmetic leaves it a hair over.

    >>> exceeds(0.1 * 3 / 0.3), exceeds(1.000001)
    (False, True)
    """
    return ratio > 1 + ROUNDING_NOISE


ROUNDING_NOISE = 1e-12
