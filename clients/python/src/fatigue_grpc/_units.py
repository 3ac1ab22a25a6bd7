"""Reads the unit that the name of a Series or a column states, so that no other quantity is taken as MPa."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

from ._columns import columns_of


class Unit(NamedTuple):
    """`symbol` is empty if the name gives only the quantity."""

    quantity: str
    symbol: str

    def __str__(self) -> str:
        return f"{self.quantity} in {self.symbol}" if self.symbol else self.quantity


MPA = Unit("stress", "MPa")

# Each unit's symbol, and then its other spellings as `_plain` leaves them.
_SPELLINGS = {
    "stress": "MPa n/mm2 nmm2 nmm-2 mn/m2, Pa n/m2, kPa kn/m2, GPa kn/mm2, psi lbf/in2, ksi kpsi, bar, kgf/mm2 kp/mm2",
    "strain": "µm/m ue ueps ustrain ustr microstrain microstrains uin/in, mm/m millistrain ‰, mm/mm m/m in/in",
    "force": "N newton, daN, kN, MN, lbf lb lbs, kip kips, kgf",
    "moment": "Nm n-m, kNm kn-m, MNm mn-m, Nmm n-mm, lbf-ft ft-lb ft-lbf, lbf-in in-lb in-lbf",
    "displacement": "m, mm, µm",
    "acceleration": "g, m/s2",
    "voltage": "V volt volts, mV, mV/V",
    "a value": "% percent",
    "temperature": "°C degc celsius, °F degf, kelvin",
    "time": "s sec secs seconds, ms, h hours, minutes",
    "frequency": "Hz, rpm",
    "humidity": "%RH",
}
_NOT_LOADS = ("temperature", "time", "frequency", "humidity")
# Outside brackets these are more often labels, as in "gauge_N" and "tie bar".
_ONLY_IN_BRACKETS = ("n", "m", "g", "v", "s", "h", "ms", "mn", "mm", "um", "nm", "lb", "bar", "dan", "sec", "hours")
_QUANTITIES = {
    "time": r"^(elapsed )?time(stamp)?( [a-z]{1,3})?$",
    "temperature": r"\btemp(erature)?( [cfk])?$",
    "strain": r"\bstrains?\b",
    "force": r"\bforces?\b",
}
_SCALES = {"µm/m": "the modulus in MPa times 1e-6, such as scale=0.21 for steel", "ksi": "scale=6.894757"}


def _plain(text: str) -> str:
    lower = unicodedata.normalize("NFKC", text.replace("º", "°")).lower()
    return re.sub(r"[\s^*·.]", "", lower).replace("μ", "u").replace("ε", "e")


_UNITS = {
    _plain(spelling): Unit(quantity, unit.split()[0])
    for quantity, units in _SPELLINGS.items()
    for unit in units.split(", ")
    for spelling in unit.split()
}


def unit_of(name: str) -> Unit | None:
    """The unit in a name such as "SG1 [um/m]", "force_kN" or "Stress / ksi". None if it states none."""
    # The condition in "stress at 20 °C" is not the unit.
    name = re.sub(r"(\bat|@) *-?[0-9.]+ *[^\s(\[]+", " ", name)
    bracketed = [_plain(text) for text in re.findall(r"[\[({]([^\[\](){}]*)[\])}]", name)]
    words = re.findall(r"[^\s_,;:'\[\](){}]+", name.replace("_per_", "/"))
    # A unit may also follow a slash, a dot or a hyphen, as in "F/kN".
    endings = [re.split(r"[/.-]", word, maxsplit=1)[-1] for word in words]
    bare = [text for text in map(_plain, words + endings) if text not in _ONLY_IN_BRACKETS]
    units = [_UNITS[text] for text in bracketed + bare if text in _UNITS]
    if units:
        return next((unit for unit in units if unit.quantity == "stress"), units[0])
    text = " ".join(re.findall(r"[a-z]+", re.sub(r"[\[(].*?[\])]", " ", name.lower())))
    named = (Unit(quantity, "") for quantity, pattern in _QUANTITIES.items() if re.search(pattern, text))
    return None if "stress" in text else next(named, None)


def name_of(signal: Any) -> str:
    """The name of a Series, or of a table's only column. Empty for anything else."""
    table = columns_of(signal)
    return str(getattr(signal, "name", None) or "") if table is None else next(iter(table), "")


def other_unit_of(name: str) -> Unit | None:
    unit = unit_of(name)
    return None if unit == MPA else unit


def require_mpa(name: str) -> None:
    """Refuses a signal without a scale whose name says that it is not in MPa."""
    if unit := other_unit_of(name):
        example = f" ({_SCALES[unit.symbol]})" if unit.symbol in _SCALES else ""
        raise ValueError(
            f'The name "{name}" says that the signal holds {unit}, not stress in MPa. Give scale, the MPa for one '
            f"unit of the signal{example}. If the values are already in MPa, give scale=1."
        )


def non_loads(names: Iterable[str]) -> dict[str, str]:
    """Of several channels, those that cannot be loads, each with its error."""
    units = {name: unit_of(name) for name in names}
    return {
        name: f'The name "{name}" says that the channel holds {unit}, which is not a load. Drop or rename the column.'
        for name, unit in units.items()
        if len(units) > 1 and unit and unit.quantity in _NOT_LOADS
    }


def unsuited_to_scale(names: Iterable[str], scale: float) -> dict[str, str]:
    """The channels that are not in the unit that one scale is taken to convert, each with its error."""
    units = {name: unit for name in names if (unit := unit_of(name)) and unit.quantity not in _NOT_LOADS}
    # A name that says only "strain" agrees with any unit of strain.
    exact = {unit.quantity for unit in units.values() if unit.symbol}
    units = {name: unit for name, unit in units.items() if unit.symbol or unit.quantity not in exact}
    counts = Counter(units.values())
    if len(counts) < 2:
        return {}
    remedy = "Predict the channels of each unit in a separate call, with their own scale."
    ranked = [(unit, count) for unit, count in counts.most_common() if unit != MPA]
    meant = MPA if scale == 1 and MPA in counts else ranked[0][0]
    if meant != MPA and len(ranked) > 1 and ranked[0][1] == ranked[1][1]:
        raise ValueError(f"One scale cannot convert both {ranked[0][0]} and {ranked[1][0]}. {remedy}")
    return {
        name: f'The name "{name}" says that the channel holds {unit}, and the scale was applied to {meant}. {remedy}'
        for name, unit in units.items()
        if unit != meant
    }
