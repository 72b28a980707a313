"""Records a lambda as an expression tree, by running it once on stand-ins."""
from __future__ import annotations

import dis
import enum
from collections.abc import Callable
from types import CodeType
from typing import Any, NoReturn

from . import _collections, _native

_get_item = _native.method("get_Item")

_BINARY = {"add": "Add", "sub": "Subtract", "mul": "Multiply", "truediv": "Divide", "mod": "Modulo", "and": "And", "or": "Or",
           "xor": "ExclusiveOr", "lshift": "LeftShift", "rshift": "RightShift"}
_OTHERS = {"eq": "Equal", "ne": "NotEqual", "lt": "LessThan", "le": "LessThanOrEqual", "gt": "GreaterThan", "ge": "GreaterThanOrEqual",
           "neg": "Negate", "pos": "UnaryPlus", "invert": "Not"}
_LOGIC = "an expression cannot record and, or, not, if, in or a chain of comparisons; use &, | and ~, with each comparison in brackets"
_TEXT = "an expression cannot record str or formatting; use + and ToString()"
_NUMBER = "an expression cannot record int, float or len; use dotnet.cast, or a member such as Length"
_REFUSALS = {"bool": _LOGIC, "contains": _LOGIC, "str": _TEXT, "repr": _TEXT, "format": _TEXT, "int": _NUMBER, "float": _NUMBER,
             "index": _NUMBER, "len": _NUMBER, "iter": "an expression cannot record a loop; use Any, All or Select",
             "hash": "an expression cannot record a lookup in a Python set or dict; use a .NET collection"}


class StandIn:
    __slots__ = ("_node_",)

    def __init__(self, node: _native.Wrapper) -> None:
        self._node_ = node

    def __getattr__(self, name: str) -> Any:
        return _native.get_attribute(self._node_, name)

    def __getitem__(self, key: object) -> Any:
        return _get_item(self._node_, *_collections.keys_of(key))


def _recorder(operator: str, is_reflected: bool = False) -> Callable[..., Any]:
    def record(*operands: object) -> Any:
        return _native.record_operator(operator, *(reversed(operands) if is_reflected else operands))

    return record


def _refuser(reason: str) -> Callable[..., NoReturn]:
    def refuse(*operands: object) -> NoReturn:
        raise TypeError(reason)

    return refuse


for _name, _operator in (_BINARY | _OTHERS).items():
    setattr(StandIn, f"__{_name}__", _recorder(_operator))
for _name, _operator in _BINARY.items():
    setattr(StandIn, f"__r{_name}__", _recorder(_operator, is_reflected=True))
for _name, _reason in _REFUSALS.items():
    setattr(StandIn, f"__{_name}__", _refuser(_reason))


def examine(function: Any) -> tuple[tuple[object, ...], ...]:
    """The names of its parameters, the values that it spells out, and the names and values of what it captures."""
    code: CodeType | None = getattr(function, "__code__", None)
    if code is None:
        return (), (), (), ()

    instructions = list(dis.get_instructions(code))
    if any(each.opname == "IS_OP" or each.opname.endswith("_NONE") for each in instructions):
        raise TypeError("an expression cannot record `is`; use == None and != None")

    captured = {each.argval: function.__globals__.get(each.argval) for each in instructions if each.opname == "LOAD_GLOBAL"}
    captured |= {name: cell.cell_contents for name, cell in zip(code.co_freevars, function.__closure__ or ())}
    named = {name: value for name, value in captured.items() if isinstance(value, (int, float, str, enum.Enum, _native.Wrapper))}
    literals = tuple(each.argval for each in instructions if isinstance(each.argval, (int, float, str)) and _is_literal(each))
    parameters = code.co_varnames[hasattr(function, "__self__"):code.co_argcount]
    return parameters, literals, tuple(named), tuple(named.values())


def _is_literal(instruction: dis.Instruction) -> bool:
    return instruction.opname in ("LOAD_CONST", "RETURN_CONST", "LOAD_SMALL_INT")
