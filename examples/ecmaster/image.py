"""One direction of one slave's process data, by object."""

from .sii import Entry

Key = int | tuple[int, int]  # an index, or an index and a sub-index


def split(key: Key) -> tuple[int, int]:
    return key if isinstance(key, tuple) else (key, 0)


class Image:
    def __init__(self, entries: list[Entry]) -> None:
        self.places: dict[Key, tuple[int, int]] = {}
        bit = 0
        for index, sub, bits in entries:
            self.places[index, sub] = bit, bits
            bit += bits
        self.size = (bit + 7) // 8
        self.data = bytes(self.size)

    def __contains__(self, key: Key) -> bool:
        return split(key) in self.places

    def get(self, key: Key, signed: bool = False) -> int:
        first, bits = self.places[split(key)]
        value = int.from_bytes(self.data, "little") >> first & (1 << bits) - 1
        return value - (1 << bits) if signed and value >> bits - 1 else value

    def set(self, key: Key, value: int) -> None:
        first, bits = self.places[split(key)]
        mask = (1 << bits) - 1 << first
        whole = int.from_bytes(self.data, "little") & ~mask | value << first & mask
        self.data = whole.to_bytes(self.size, "little")
