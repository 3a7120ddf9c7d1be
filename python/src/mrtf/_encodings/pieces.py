"""The order of a tile's data (TILE-4)."""


class Pieces:
    """Hands out the places of pieces that follow one another."""

    def __init__(self) -> None:
        self.end = 0

    def take(self, length: int) -> slice:
        self.end += length
        return slice(self.end - length, self.end)
