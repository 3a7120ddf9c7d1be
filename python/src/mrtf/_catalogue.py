"""The catalogue of a dataset, and the way from it to each member (section 18 of the specification)."""

import math
from collections.abc import Sequence

import numpy as np

from ._errors import FileError, quoted, require
from ._frames import TRAILER_BYTES, Frames
from ._grid import LARGEST_SIZE, Shape
from ._limits import Limits, check_limit
from ._schema import Message
from ._types import TYPES, DType

MODELS = "arrays", "netcdf3", "netcdf4", "hdf5"
_MOST_NAMES = 256
_MOST_LINKS = 16
_MOST_LISTED = 20


def cell_type(element: Message) -> DType:
    """The type of the cells that the elements of an `ElementType` are made of, which is checked."""
    require(element.cell != 0, "an element has no value type")
    if element.cell not in TYPES:
        raise FileError("too_new", f"it has the unknown value type {element.cell}")
    dtype, kind = TYPES[element.cell], element.WhichOneof("kind")
    if kind == "complex":
        require(dtype.kind == "f", "the parts of a complex number are not floats")
    elif kind == "enumeration":
        labels, bits = element.enumeration.labels, element.enumeration.bits
        require(dtype.kind in "iu" and all(value < 256**dtype.itemsize for value in bits), "a label has no integer")
        require(len(set(labels)) == len(labels) == len(bits), "an enumeration's labels and values do not pair up")
    elif kind is not None:
        require(dtype == np.uint8 and element.text.padding in (0, 1, 2), "text or opaque elements are not plain bytes")
        require((kind == "opaque") <= getattr(element, kind).bytes < 2**31, "an element has an impossible size")
    return dtype


def cells_per_element(element: Message) -> int | None:
    """The size of the extra last mode that holds an element's cells: 0 if it varies, and None if there is none."""
    kind = element.WhichOneof("kind")
    return None if kind in (None, "enumeration") else 2 if kind == "complex" else int(getattr(element, kind).bytes)


class Catalogue:
    """A catalogue that is sound."""

    def __init__(self, frames: Frames, header_end: int, start: int, limits: Limits) -> None:
        self._frames, self._limits = frames, limits
        message, end = frames.message("Catalogue", start, frames.size - TRAILER_BYTES)
        require(end == frames.size - TRAILER_BYTES, "there are bytes between the catalogue and the trailer")
        if not 0 <= message.model < len(MODELS):
            raise FileError("too_new", f"it has the unknown model {message.model} of a dataset")
        check_limit(limits, "items", len(message.items), "the dataset has {} items")
        self.model = MODELS[message.model]
        self.primary: str | None = message.primary or None
        self.groups: dict[str, Message] = {}
        self.dimensions: dict[str, Message] = {}
        self.links: dict[str, Message] = {}
        self.variables: dict[str, Message] = {}
        self._add_items(message.items)
        for owner in *self.groups.values(), *self.variables.values():
            self._check_attributes(owner.attributes)
        for variable in self.variables.values():
            self._check_variable(variable)
        self._extents = self._place_members(header_end, start)

    def _add_items(self, items: Sequence[Message]) -> None:
        require(items and items[0].HasField("group") and not items[0].path, "the first item is not the root group")
        self.groups[""] = items[0].group
        tables = {"group": self.groups, "dimension": self.dimensions, "link": self.links, "variable": self.variables}
        for item in items[1:]:
            path, kind, names = item.path, item.WhichOneof("kind"), item.path.split("/")
            legal = len(names) <= _MOST_NAMES and "\0" not in path and not {"", ".", ".."} & set(names)
            require(legal, f"{quoted(path)} is not a legal path")
            require(kind is not None, f"{quoted(path)} is of no kind")
            require(path.rpartition("/")[0] in self.groups, f"{quoted(path)} comes before its group")
            namespaces = [self.dimensions] if kind == "dimension" else [self.groups, self.links, self.variables]
            require(all(path not in table for table in namespaces), f"the path {quoted(path)} is taken")
            tables[kind][path] = getattr(item, kind)
        require(self.model.startswith("netcdf") or not self.dimensions, "only the models of NetCDF have dimensions")
        self._check_sizes([max((dimension.size for dimension in self.dimensions.values()), default=0)])

    def _check_sizes(self, shape: Sequence[int]) -> None:
        check_limit(self._limits, "modes", len(shape), "a shape has {} modes")
        require(all(size <= LARGEST_SIZE for size in shape), "a size is 2^63 or more")

    def _check_attributes(self, attributes: Sequence[Message]) -> None:
        require(len({attribute.name for attribute in attributes}) == len(attributes), "two attributes have one name")
        for attribute in attributes:
            dtype, cells, data = cell_type(attribute.type), cells_per_element(attribute.type), attribute.data
            if not attribute.shapeless:
                self._check_sizes(attribute.shape)
                count = math.prod(attribute.shape)
                if cells == 0:
                    fits = data.count(0) == count and data[-1:] in (b"", b"\0")
                else:
                    fits = len(data) == count * (cells or 1) * dtype.itemsize
                require(fits, f"the bytes of the attribute {quoted(attribute.name)} do not fit its shape")

    def _check_variable(self, variable: Message) -> None:
        dtype, shape = cell_type(variable.type), list(variable.shape)
        self._check_sizes(shape)
        if self.model.startswith("netcdf") or variable.dimensions:
            sizes = [self.dimensions[path].size if path in self.dimensions else None for path in variable.dimensions]
            require(sizes == shape, "a variable does not fit its dimensions")
        if variable.HasField("unwritten_bits"):
            single = cells_per_element(variable.type) is None and variable.unwritten_bits < 256**dtype.itemsize
            require(single, "unwritten cells have a value that is no element")
        modes = len(shape) - variable.array_modes
        scales = [path for mode in variable.scales for path in mode.paths]
        require(modes >= 0 and (not variable.shapeless or shape == [0]), "a variable's dataspace does not fit it")
        require(not scales or len(variable.scales) == modes, "a variable lacks the scales of a mode")
        require(all(path in self.variables for path in scales), "a dimension scale is no variable")
        roomy = all(most == -1 or most >= size for most, size in zip(variable.max_shape, shape, strict=False))
        require(len(variable.max_shape) in (0, modes) and roomy, "a variable's largest shape does not fit it")

    def _place_members(self, start: int, end: int) -> dict[str, range]:
        extents = {}
        for path in sorted(self.variables, key=lambda path: path == self.primary):
            variable = self.variables[path]
            require(all(variable.shape) == (variable.length > 0), f"{quoted(path)} has elements or a member, not both")
            if variable.length:
                extents[path] = range(start, start + variable.length)
                start += variable.length
        require(start == end, "the members do not fill the room before the catalogue")
        require(self.primary is None or self.primary in extents, "the primary array is no variable with values")
        return extents

    def find(self, name: str | None) -> str:
        """The path of the primary variable, or of the one that a path, a link or a unique last part of a path names."""
        if name is None and self.primary is not None:
            return self.primary
        matches = [] if name is None else [self._resolve(name)]
        if matches and matches[0] not in self.variables:
            matches = [path for path in self.variables if path.endswith(f"/{name}")]
        if len(matches) == 1:
            return matches[0]
        listed = matches or list(self.variables)
        choices = ", ".join(map(quoted, listed[:_MOST_LISTED])) + " and more" * (len(listed) > _MOST_LISTED)
        cause = "the dataset holds several arrays" if name is None else f"{name!r} names no single variable"
        raise ValueError(f"{cause}; use mrtf.open_dataset, or name one of {choices}")

    def _resolve(self, path: str) -> str:
        pending, current, links = path.split("/")[::-1], "", 0
        while pending and links <= _MOST_LINKS:
            name = pending.pop()
            current = current if name in ("", ".") else f"{current}/{name}".lstrip("/")
            if current in self.links:
                target, links = self.links[current].target, links + 1
                pending += target.split("/")[::-1]
                current = "" if target.startswith("/") else current.rpartition("/")[0]
        return "" if pending else current

    def member(self, path: str) -> Frames:
        if path not in self._extents:
            raise ValueError(f"{quoted(path)} is an empty array, with no values to read; use mrtf.open_dataset")
        return self._frames.within(self._extents[path])

    def require_fit(self, path: str, shape: Shape, dtype: DType, is_complex: bool) -> None:
        """Checks that the array of a member has the shape and type of its variable. `shape` is what a user sees."""
        variable = self.variables[path]
        cell, cells = cell_type(variable.type), cells_per_element(variable.type)
        extra = () if cells is None or is_complex else (cells,) if cells else shape[-1:] or (1,)
        fits = shape == (*variable.shape, *extra) and dtype.name in (cell.name, f"u{cell.name}")
        require(
            fits and is_complex == variable.type.HasField("complex"),
            "a member does not have the shape and type of its variable",
        )
