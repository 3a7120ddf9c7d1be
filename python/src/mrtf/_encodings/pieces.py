"""The order of a tile's data (TILE-4)."""

from typing import Protocol


class Data(Protocol):
    """A tile's data, which may be read from the file only when a piece is taken."""

    def __len__(self) -> int: ...
    def __getitem__(self, place: slice, /) -> memoryview: ...


class Pieces:
    """Hands out the places of pieces that follow one another."""

    def __init__(self, start: int = 0) -> None:
        self.end = start

    def take(self, length: int) -> slice:
        self.end += length
        return slice(self.end - length, self.end)
