"""The functions of the package, whose docstring explains what they share."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypedDict, overload

import numpy

from . import _native
from ._inputs import Column, Floats, Input, Points, place, taken
from ._interrupt import interruptibly
from ._systems import MetricName, agreed, given, metric_for
from ._warning import warn

OnInvalid = Literal["raise", "warn", "ignore"]

if TYPE_CHECKING:
    import geopandas
    import pandas
    import shapely
    from typing_extensions import Unpack

    class Single(Protocol):
        """One shapely geometry."""

        @property
        def wkb_hex(self) -> str: ...

    class Indexed(Protocol):
        """A GeoSeries or a GeoDataFrame."""

        @property
        def iloc(self) -> Any: ...

    class Options(TypedDict, total=False):
        metric: MetricName
        crs: Any
        on_invalid: OnInvalid


#: The share of a result that it may be off by without a warning.
MAX_UNCERTAINTY = 1e-3
#: None would be a missing second geometry.
ALONE: Any = type("Alone", (), {"__repr__": lambda _: "<none>"})()


@overload
def max_distance(geometry: Single, other: Single = ..., **options: Unpack[Options]) -> float: ...
@overload
def max_distance(geometry: Indexed, other: object = ..., **options: Unpack[Options]) -> pandas.Series[float]: ...
@overload
def max_distance(geometry: object, other: object = ..., **options: Unpack[Options]) -> Any: ...
def max_distance(
    geometry: Any, other: Any = ALONE, *, metric: MetricName = "auto", crs: Any = None, on_invalid: OnInvalid = "raise"
) -> Any:
    """The greatest distance between two vertices of each geometry, or from one of them to a vertex of `other`.

    It is a float for one geometry, a Series for a Series, and else a NumPy array. Missing and empty geometries give
    NaN. The package's docstring explains the keywords.

    >>> import geopandas, shapely
    >>> max_distance([shapely.box(0, 0, 3, 4), None])
    array([ 5., nan])
    >>> max_distance(shapely.box(0, 0, 3, 4), shapely.Point(6, 8))
    10.0
    >>> flights = geopandas.GeoSeries({"to Tokyo": shapely.LineString([(-0.13, 51.51), (139.69, 35.69)])}, crs=4326)
    >>> round(max_distance(flights)["to Tokyo"] / 1000)
    9582
    """
    return _measured("longest", geometry, other, metric, crs, on_invalid, wants_lines=False)


@overload
def longest_line(geometry: Single, other: Single = ..., **options: Unpack[Options]) -> shapely.LineString | None: ...
@overload
def longest_line(geometry: Indexed, other: object = ..., **options: Unpack[Options]) -> geopandas.GeoSeries: ...
@overload
def longest_line(geometry: object, other: object = ..., **options: Unpack[Options]) -> Any: ...
def longest_line(
    geometry: Any, other: Any = ALONE, *, metric: MetricName = "auto", crs: Any = None, on_invalid: OnInvalid = "raise"
) -> Any:
    """The line that `max_distance` is the length of.

    It is a GeoSeries in the same CRS for a Series, shapely lines for shapely geometries, WKB for an Arrow array, and
    the two ends for an array of points. Missing and empty geometries give None.

    >>> import shapely
    >>> longest_line(shapely.box(0, 0, 3, 4))
    <LINESTRING (3 0, 0 4)>
    >>> longest_line([[0, 0, 0], [1, 1, 1], [3, 4, 12]])
    array([[ 0.,  0.,  0.],
           [ 3.,  4., 12.]])
    """
    return _measured("longest", geometry, other, metric, crs, on_invalid, wants_lines=True)


@overload
def min_width(geometry: Single, **options: Unpack[Options]) -> float: ...
@overload
def min_width(geometry: Indexed, **options: Unpack[Options]) -> pandas.Series[float]: ...
@overload
def min_width(geometry: object, **options: Unpack[Options]) -> Any: ...
def min_width(geometry: Any, *, metric: MetricName = "auto", crs: Any = None, on_invalid: OnInvalid = "raise") -> Any:
    """The least gap between two parallel lines that enclose each geometry, in the form that `max_distance` gives.

    >>> import shapely
    >>> min_width(shapely.box(0, 0, 105, 68))
    68.0
    """
    return _measured("width", geometry, ALONE, metric, crs, on_invalid, wants_lines=False)


@overload
def longest_interior_line(
    geometry: Single, *, repair: bool = ..., **options: Unpack[Options]
) -> shapely.LineString | None: ...
@overload
def longest_interior_line(
    geometry: Indexed, *, repair: bool = ..., **options: Unpack[Options]
) -> geopandas.GeoSeries: ...
@overload
def longest_interior_line(geometry: object, *, repair: bool = ..., **options: Unpack[Options]) -> Any: ...
def longest_interior_line(
    geometry: Any,
    *,
    repair: bool = False,
    metric: MetricName = "auto",
    crs: Any = None,
    on_invalid: OnInvalid = "raise",
) -> Any:
    """The longest straight line that stays in each polygon, in the form that `longest_line` gives.

    It may touch the boundary, avoids holes and lies in one part. `max_distance` of the line is its length. Rings that
    cross are refused, unless `repair` reads them by the even-odd rule, so that each piece counts as a part.

    >>> import shapely
    >>> field = shapely.Polygon([(0, 0), (400, 0), (400, 75), (100, 75), (100, 350), (0, 350)])
    >>> longest_interior_line(field)
    <LINESTRING (400 0, 0 100)>
    """
    return _measured("repaired" if repair else "inside", geometry, ALONE, metric, crs, on_invalid, wants_lines=True)


def _measured(name: str, geometry: Any, other: Any, metric: str, crs: Any, on_invalid: str, wants_lines: bool) -> Any:
    if on_invalid not in ("raise", "warn", "ignore"):
        raise ValueError(f"on_invalid must be 'raise', 'warn' or 'ignore', not {on_invalid!r}")
    inputs = [taken(geometry)] if other is ALONE else [taken(geometry), taken(other)]
    dimensions, shape = inputs[0].dimensions, numpy.broadcast_shapes(*(it.shape for it in inputs))
    system, index = agreed(*(it.system for it in inputs), given(crs)), _shared_index(inputs, shape)
    chosen = metric_for(system, metric, dimensions == 3)
    if inputs[-1].dimensions != dimensions:
        raise ValueError("points in 2D and in 3D cannot be measured together")
    if name == "width" and dimensions == 3:
        raise ValueError("the width is in two dimensions; pass the first two columns")

    first = _broadcast(inputs[0].column(with_rings=name in ("inside", "repaired")), inputs[0].shape, shape)
    # One second geometry is prepared once, and so is not repeated.
    second = None if other is ALONE else inputs[1].column()
    if second is not None and len(second.spans) != 1:
        second = _broadcast(second, inputs[1].shape, shape)
    out = numpy.full((math.prod(shape), 1 + 2 * dimensions * wants_lines), numpy.nan)
    (uncertainty, worst), repaired, failures = interruptibly(
        lambda work: _native.measure(work, name, chosen, first, second, out, on_invalid == "raise"),
        is_brief=first.is_small() and (second is None or second.is_small()),
    )

    if failures and on_invalid != "ignore":
        message = place(failures[0][0], shape, index) + failures[0][1]
        if on_invalid == "raise":
            raise ValueError(message)
        warn(f"{len(failures)} of {len(out)} geometries have no answer, and the first is at {message}")
    if uncertainty > MAX_UNCERTAINTY:
        warn(
            "some geometries are so large on the globe that their results may be off by more than 0.1%; "
            f"the worst is {place(worst, shape, index)}off by up to {uncertainty:.1%}"
        )
    if repaired:
        warn(f"the rings of {repaired} of {len(out)} geometries cross or stray, so each piece counts as a part")
    if wants_lines:
        return _lines(out[:, 1:].reshape(*shape, 2, dimensions), inputs, index, system)
    return _numbers(out.reshape(shape), index)


def _shared_index(inputs: list[Input], shape: tuple[int, ...]) -> Any:
    indices = [it.index for it in inputs if it.index is not None and it.shape == shape]
    if len(indices) == 2 and shape != (1,) and not indices[0].equals(indices[1]):
        raise ValueError("the two Series have different indices; align them, or pair by position with other.values")
    return indices[0] if indices else None


def _broadcast(column: Column, own_shape: tuple[int, ...], shape: tuple[int, ...]) -> Column:
    if own_shape == shape:
        return column
    spans = numpy.broadcast_to(column.spans.reshape(*own_shape, 2), (*shape, 2))
    return Column(column.data, numpy.ascontiguousarray(spans.reshape(-1, 2)))


def _numbers(distances: Floats, index: Any) -> Any:
    if index is None:
        return distances if distances.shape else float(distances)
    import pandas

    return pandas.Series(distances, index=index, copy=False)


def _lines(ends: Floats, inputs: list[Input], index: Any, system: str | None) -> Any:
    """In the kind of the input that says the most about the result."""
    model = max(inputs, key=lambda it: (it.index is not None, it.shape == ends.shape[:-2], not isinstance(it, Points)))
    if index is None:
        return model.lines(ends)
    import geopandas

    return geopandas.GeoSeries(model.lines(ends), index=index, crs=system)
