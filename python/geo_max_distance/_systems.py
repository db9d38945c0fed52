"""From what the inputs say of their CRS to one metric."""

import functools
import json
from numbers import Integral
from typing import Any, Literal

from ._native import Metric, System
from ._warning import warn

MetricName = Literal["auto", "planar", "geodesic"]


def definition_of(crs: Any) -> str | None:
    if crs is None or isinstance(crs, str):
        return crs
    if isinstance(crs, Integral):
        return f"EPSG:{crs}"
    if isinstance(crs, dict):
        return json.dumps(crs)
    if hasattr(crs, "to_wkt"):
        return str(crs.to_wkt())
    raise TypeError(f"crs must be an EPSG code, a definition or a pyproj.CRS, not {type(crs).__name__}")


@functools.lru_cache(maxsize=64)
def _parsed(definition: str) -> System | str:
    """The system, or why it is not understood."""
    try:
        return System(definition)
    except ValueError as error:
        return str(error)


def given(crs: Any) -> str | None:
    """The definition of a `crs` argument, which must be understood."""
    definition = definition_of(crs)
    if definition is not None and isinstance(cause := _parsed(definition), str):
        raise ValueError(f"crs is not understood: {cause}")
    return definition


def agreed(*definitions: str | None) -> str | None:
    """The one system that all are in, as far as they say."""
    stated = [definition for definition in dict.fromkeys(definitions) if definition is not None]
    for other in stated[1:]:
        one, two = _parsed(stated[0]), _parsed(other)
        if isinstance(one, str) or isinstance(two, str) or not one.is_same_as(two):
            names = " and ".join("an unknown one" if isinstance(it, str) else it.name() for it in (one, two))
            raise ValueError(f"the coordinate systems differ: {names}; convert one with to_crs()")
    return stated[0] if stated else None


def metric_for(definition: str | None, name: str, has_heights: bool, *, warns: bool = True) -> Metric:
    system = None if definition is None else _parsed(definition)
    warns = warns and name == "auto"
    if isinstance(system, str):
        if name == "geodesic":
            raise ValueError(f"the CRS is not understood: {system}")
        if warns:
            warn(f"the CRS is not understood, so distances are in the plane: {system}")
        system = None
    if warns and system is not None and system.is_mercator():
        warn("distances on a Mercator map are not those on the ground; convert with to_crs(4326) for those")
    return Metric(system, name, has_heights)
