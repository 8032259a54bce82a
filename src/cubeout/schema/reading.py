"""Plain data to attrs classes, through a cattrs converter that coerces nothing.

cattrs' own defaults turn 12.9 into 12 and "false" into True, and drop unknown keys.
"""

import enum
import functools
import types
import typing
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from typing import Any, Literal, TypeVar

import attrs
import cattrs
from cattrs.errors import AttributeValidationNote, IterableValidationNote
from cattrs.gen import make_dict_structure_fn, override

from cubeout.model.errors import InputError, suggest
from cubeout.model.numbers import denoise, show, to_decimal

_T = TypeVar("_T")
_Hook = Callable[[Any, Any], Any]
#: Reading a list stops after this many faults, so that a huge bad file is refused quickly.
_ENOUGH_FAULTS = 200


class _Suffixed(InputError):
    """Faults whose messages continue a path, as in ``.rotaton is not a field``."""


def _number(value: object) -> Decimal:
    if isinstance(value, str):
        raise InputError(f"{show(value)} is not a number")
    return to_decimal(value)


def _integer(value: object, _: object) -> int:
    number = _number(value)
    if number.adjusted() > 30 or number != number.to_integral_value():
        raise InputError(f"{show(value)} must be a whole number of at most 30 digits")
    return int(number)


def _decimal(value: object, _: object) -> Decimal:
    number = _number(value)
    if number and abs(number.adjusted()) > 100:
        raise InputError(f"{show(value)} is out of range")
    return denoise(number) if isinstance(value, float) else number


def _exactly(cls: type, rule: str) -> _Hook:
    def hook(value: object, _: object) -> object:
        if not isinstance(value, cls):
            raise InputError(f"{show(value)} must be {rule}")
        return value

    return hook


def _choice(cls: Any) -> _Hook:
    pairs: list[tuple[Any, Any]] = (
        [(member.value, member) for member in cls.__members__.values()]
        if hasattr(cls, "__members__")
        else [(value, value) for value in typing.get_args(cls)]
    )

    def hook(value: object, _: object) -> object:
        for plain, result in pairs:
            if value is result or (type(value) is type(plain) and value == plain):
                return result
        known = [str(plain) for plain, _ in pairs]
        raise InputError(f"{show(value)} is not one of the choices. {suggest(value, known)}")

    return hook


def _is_list(cls: Any) -> bool:
    origin = typing.get_origin(cls)
    return origin is list or (origin is tuple and typing.get_args(cls)[-1] is ...)


def _list(cls: Any, converter: cattrs.Converter) -> _Hook:
    item_type = typing.get_args(cls)[0]

    def hook(values: object, _: object) -> object:
        if not isinstance(values, list | tuple):
            raise InputError(f"{show(values)} must be a list")
        read = converter.get_structure_hook(item_type)
        result = []
        faults: list[str] = []
        for index, value in enumerate(values):
            try:
                result.append(read(value, item_type))
            except Exception as error:
                faults += _messages(error, f"[{index}]")
                if len(faults) > _ENOUGH_FAULTS:
                    break
        if faults:
            raise _Suffixed(*faults)
        return typing.get_origin(cls)(result)

    return hook


def _is_union(cls: Any) -> bool:
    return typing.get_origin(cls) in (typing.Union, types.UnionType)


def _union(cls: Any, converter: cattrs.Converter) -> _Hook:
    members = [member for member in typing.get_args(cls) if member is not type(None)]
    optional = len(members) < len(typing.get_args(cls))

    def hook(value: object, _: object) -> object:
        if value is None and optional:
            return None
        for member in members[:-1]:
            try:
                return converter.structure(value, member)
            except (InputError, cattrs.BaseValidationError):
                continue
        return converter.structure(value, members[-1])

    return hook


def _field_hook(convert: Any) -> _Hook:
    """Return the hook of a field whose converter is one of the model's kinds of value."""
    plain = convert.__dict__.get("plain", convert)
    allowed = convert.schema.get("type", "string")
    takes_text = "string" in allowed or not {"number", "integer"} & set(
        [allowed] if isinstance(allowed, str) else allowed
    )

    def hook(value: object, _: object) -> object:
        if isinstance(value, str) and not takes_text:
            raise InputError(f"{show(value)} is not a number")
        return plain(value)

    return hook


def _class(cls: Any, converter: cattrs.Converter) -> _Hook:
    attrs.resolve_types(cls)
    fields = [field for field in attrs.fields(cls) if field.init]
    names = {field.name: field for field in fields}
    required = [field.name for field in fields if field.default is attrs.NOTHING]
    hooks: dict[str, Any] = {
        field.name: override(struct_hook=_field_hook(field.converter))
        for field in fields
        if hasattr(field.converter, "schema")
    }
    build: _Hook = make_dict_structure_fn(cls, converter, **hooks)

    def hook(data: object, _: object) -> object:
        if isinstance(data, cls):
            return data
        if not isinstance(data, Mapping):
            raise InputError(f"{show(data)} must be an object")
        unknown = [key for key in data if key not in names][:_ENOUGH_FAULTS]
        hints = [suggest(key, names) for key in unknown]
        faults = [
            f".{show(str(key))[1:].removesuffix(chr(34))} is not a field. {hint}"
            for key, hint in zip(unknown, hints, strict=True)
        ]
        # A misspelt key is one fault, not also a missing one.
        faults += [
            f".{name} is missing"
            for name in required
            if name not in data and not any(f'"{name}"' in hint for hint in hints)
        ]
        try:
            result = build(data, cls)
        except cattrs.ClassValidationError as error:
            raise _Suffixed(*faults, *_messages(error, "")) from None
        if faults:
            raise _Suffixed(*faults)
        return result

    return hook


def _messages(error: BaseException, path: str) -> Iterator[str]:
    if isinstance(error, _Suffixed):
        yield from (path + message for message in error.messages)
    elif isinstance(error, InputError):
        yield from (f"{path}: {message}" for message in error.messages)
    elif isinstance(error, cattrs.BaseValidationError):
        for inner in error.exceptions:
            note = next(iter(getattr(inner, "__notes__", ())), None)
            if isinstance(note, AttributeValidationNote):
                if not isinstance(inner, KeyError):
                    yield from _messages(inner, f"{path}.{note.name}")
            elif isinstance(note, IterableValidationNote):
                yield from _messages(inner, f"{path}[{note.index}]")
            elif isinstance(inner, InputError):
                # A constructor's own messages begin with the field's name.
                yield from (f"{path}.{message}" for message in inner.messages)
            else:
                yield from _messages(inner, path)
    else:
        yield f"{path}: {error.args[0] if error.args else error!r}".replace("\n", " ")


@functools.cache
def _converter() -> cattrs.Converter:
    converter = cattrs.Converter(detailed_validation=True)
    converter.register_structure_hook(int, _integer)
    converter.register_structure_hook(Decimal, _decimal)
    converter.register_structure_hook(float, lambda value, _: float(_decimal(value, None)))
    converter.register_structure_hook(bool, _exactly(bool, "true or false"))
    converter.register_structure_hook(str, _exactly(str, "text"))
    factories: list[tuple[Callable[[Any], bool], Callable[..., _Hook]]] = [
        (attrs.has, _class),
        (_is_list, _list),
        (_is_union, _union),
        (lambda cls: typing.get_origin(cls) is Literal or isinstance(cls, enum.EnumType), _choice),
    ]
    for applies, factory in factories:
        converter.register_structure_hook_factory(applies, factory)
    return converter


def structure(data: object, cls: type[_T], path: str = "") -> _T:
    """Return `data` as a `cls`, or raise one InputError with every fault, each at its path."""
    try:
        return _converter().structure(data, cls)
    except (InputError, cattrs.BaseValidationError) as error:
        raise InputError(*(text.lstrip(".: ") for text in _messages(error, path))) from None
