"""The pieces that generated C is written with."""

from collections.abc import Iterator

from .sheet import Place


def quoted(text: str) -> str:
    def escaped(byte: int) -> str:
        plain = 0x20 <= byte < 0x7F and chr(byte) not in '"\\?'
        return chr(byte) if plain else f"\\{byte:03o}"

    return '"' + "".join(map(escaped, text.encode())) + '"'


def located(place: Place, text: str) -> str:
    return f"#line {place.line} {quoted(str(place.path))}\n{text}"


def designated(members: dict[str, str | int]) -> str:
    return ", ".join(f".{name} = {value}" for name, value in members.items())


def braces(members: dict[str, str | int], **for_host: str) -> str:
    """The texts for a host stay out of a board's lean tables."""
    texts = designated({name: quoted(text) for name, text in for_host.items()})
    return "{" + designated(members) + (f", SVL_FOR_HOST({texts})" if texts else "") + "}"


def array(kind: str, name: str, items: list[str], static: bool = True) -> Iterator[str]:
    if items:
        yield f"{'static ' * static}const {kind} {name}[] = {{"
        yield from (f"{item}," for item in items)
        yield "};"


def table(name: str, count_name: str, count: int) -> dict[str, str | int]:
    return {name: name if count else "NULL", count_name: count}
