"""A chip's registers and fields, by the names that `linelock regs` shows."""
from __future__ import annotations

import ctypes
import difflib
import re
from dataclasses import dataclass
from typing import TYPE_CHECKING, Iterator, Mapping

from . import _native
from ._native import text_of
from .errors import InputError

if TYPE_CHECKING:
    from .rig import Rig

SPACES = range(2)  # direct, and then indirect


@dataclass(frozen=True)
class Field:
    name: str
    meaning: str
    shift: int
    bits: int
    is_signed: bool
    access: str  # such as "read-write" or "write-1-clears"
    values: Mapping[str, int]  # those that have names

    @property
    def mask(self) -> int:
        return (1 << self.bits) - 1 << self.shift


@dataclass(frozen=True)
class Register:
    name: str  # with [0], [1] and so on in a run of registers that are alike
    space: int  # 0 for I2C subaddresses, 1 for words that are reached through them
    address: int
    bits: int
    reset_value: int
    fields: tuple[Field, ...]


def plain(name: str) -> str:
    return re.sub(r"[\s_-]+", " ", name.strip().lower())


def read_fields(library: ctypes.CDLL, model: int, space: int, address: int) -> Iterator[Field]:
    field, index = _native.Field(), 0
    while library.ll_model_field(model, space, address, index, ctypes.byref(field)):
        named = re.findall(r"(?:^|\|)(-?\d+)=([^|]*)", text_of(field.values))
        yield Field(text_of(field.name), text_of(field.meaning), field.shift, field.bits, field.is_signed,
                    text_of(library.ll_access_name(field.access)),
                    {name: int(number) for number, name in reversed(named)})
        index += 1


def read_registers(library: ctypes.CDLL, model: int) -> Iterator[Register]:
    found = _native.Register()
    for space in SPACES:
        for address in range(library.ll_model_space_size(model, space)):
            if library.ll_model_register(model, space, address, ctypes.byref(found)):
                name = text_of(found.name) + (f"[{found.element}]" if found.elements > 1 else "")
                yield Register(name, space, address, found.bits, found.reset_value,
                               tuple(read_fields(library, model, space, address)))


class Registers:
    """Reads and writes with real transfers, as a careful driver would.

    A key is a field's name, a register's name, a subaddress, an address with its space such as "fp:150", or
    "REGISTER.FIELD". Letter case does not matter. A field takes a number or the name of a value.
    """

    def __init__(self, rig: Rig, channel: int = 0) -> None:
        self._rig, self._channel = rig, channel
        library = rig._library
        model = library.ll_chip_model(rig._chip)
        self._spaces = [text_of(library.ll_model_space_name(model, space)) for space in SPACES]
        self._all = list(read_registers(library, model))
        self._names: dict[str, list[tuple[Register, Field | None]]] = {}
        for register in self._all:
            for name in (register.name, self._place(register)):
                self._names.setdefault(plain(name), []).append((register, None))
                for field in register.fields:
                    self._names.setdefault(plain(f"{name}.{field.name}"), []).append((register, field))
        # A register's name comes before that of a field.
        taken = set(self._names)
        for register in self._all:
            for field in register.fields:
                if plain(field.name) not in taken:
                    self._names.setdefault(plain(field.name), []).append((register, field))

    def __iter__(self) -> Iterator[Register]:
        return iter(self._all)

    def channel(self, number: int) -> Registers:
        """The same for one channel, which is selected before each access."""
        return Registers(self._rig, self._rig._check_channel(number))

    def find(self, key: str | int) -> tuple[Register, Field | None]:
        name = plain(key if isinstance(key, str) else f"direct:{key:02x}")
        found = self._names.get(name, [])
        if len(found) > 1:
            choices = ", ".join(repr(self._place(register) + (f".{field.name}" if field else ""))
                                for register, field in found[:4])
            raise InputError(f"{key!r} names {len(found)} things, such as {choices}; say which")
        if not found:
            near = difflib.get_close_matches(name, self._names, 1) if isinstance(key, str) else []
            raise InputError(f"the {self._rig.chip} has no register or field {name!r}"
                             + (f"; did you mean {near[0]!r}?" if near else ""))
        return found[0]

    def peek(self, key: str | int) -> int:
        """What a read would give, with no transfer and no side effects."""
        register, field = self.find(key)
        return self._part(self._peek(register), field)

    def __getitem__(self, key: str | int) -> int:
        register, field = self.find(key)
        value = ctypes.c_uint16()
        self._rig._check_result(self._rig._library.ll_read_register(
            self._rig._chip, self._channel, register.space, register.address, ctypes.byref(value)))
        return self._part(value.value, field)

    def __setitem__(self, key: str | int, value: int | str) -> None:
        register, field = self.find(key)
        if isinstance(value, str):
            names = {plain(name): number for name, number in field.values.items()} if field else {}
            if plain(value) not in names:
                raise InputError(f"{key} has no value {value!r}; it takes {', '.join([*names, 'a number'])}")
            value = names[plain(value)]
        bits = field.bits if field else register.bits
        least = -(1 << bits - 1) if field and field.is_signed else 0
        if not least <= value < least + (1 << bits):
            raise InputError(f"{key} takes {least} to {least + (1 << bits) - 1}, not {value}")
        if field:
            # Writing back what the chip has latched would clear it.
            kept = ~field.mask & ~sum(each.mask for each in register.fields if each.access == "write-1-clears")
            value = self._peek(register) & kept | value << field.shift & field.mask
        self._rig._check_result(self._rig._library.ll_write_register(
            self._rig._chip, self._channel, register.space, register.address, value))

    def _place(self, register: Register) -> str:
        return f"{self._spaces[register.space]}:{register.address:02X}"

    def _peek(self, register: Register) -> int:
        return int(self._rig._library.ll_peek_register(
            self._rig._chip, self._channel or 1, register.space, register.address))

    @staticmethod
    def _part(value: int, field: Field | None) -> int:
        if not field:
            return value
        part = (value & field.mask) >> field.shift
        return part - (1 << field.bits) if field.is_signed and part >> field.bits - 1 else part
