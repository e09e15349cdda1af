"""Checks the caller's values, so that a bad one is an exception at the call that passed it."""

import math
import numbers
import operator
from array import array
from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, SupportsFloat, SupportsIndex

from ._results import Cost

Literals = Iterable[SupportsIndex]
Weight = SupportsFloat

MAX_VARIABLE = 2**31 - 1
MAX_INT64 = 2**63 - 1
MAX_EXPONENT = 400  # covers every float, and keeps exact arithmetic cheap
WEIGHT_LIMIT = 10**MAX_EXPONENT


def integer(value: Any, what: str) -> int:
    """Accepts a number of any type that is whole, such as 3.0."""
    try:
        return operator.index(value)
    except TypeError:
        if not isinstance(value, numbers.Real | Decimal):
            raise TypeError(f"{what} must be an integer, not {value!r:.60}") from None
    if not math.isfinite(value) or value != math.floor(value):
        raise ValueError(f"{what} must be an integer, not {value}")
    return operator.index(math.floor(value))


def bounded(value: Any, what: str, least: int, most: int) -> int:
    number = integer(value, what)
    if not least <= number <= most:
        raise ValueError(f"{what} must be from {least} to {most}, not {number}")
    return number


def items(values: Any, what: str) -> list[Any]:
    if type(values) is list:
        return values
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise TypeError(f"expected a list of {what}, not {values!r:.60}")
    return list(values.tolist() if hasattr(values, "tolist") else values)  # NumPy's own loop is faster


def literals(values: Any) -> "tuple[array[int], int]":
    """Returns the literals, and the highest of their variables."""
    values = items(values, "literals")
    try:
        lits = array("i", values)
    except (TypeError, OverflowError):
        lits = array("i", [bounded(v, "a literal", -MAX_VARIABLE, MAX_VARIABLE) for v in values])
    if not lits:
        return lits, 0
    if not all(values):
        raise ValueError("0 is no literal; number the variables from 1, and do not end a clause with 0")
    highest = max(map(abs, lits))
    if highest > MAX_VARIABLE:
        raise ValueError(f"a literal must be from {-MAX_VARIABLE} to {MAX_VARIABLE}, not {-highest}")
    return lits, highest


def start(values: Any) -> list[int]:
    values = items(values, "literals")
    if values and isinstance(values[0], bool):
        raise TypeError("start must list literals, such as [1, -2], and not truth values")
    lits = literals(values)[0].tolist()
    if both := set(lits).intersection(map(operator.neg, lits)):
        raise ValueError(f"start has both {max(both)} and {-max(both)}")
    return lits


def is_true(value: Any) -> bool:
    """Accepts only True, Python's or NumPy's, since a lambda may return anything by accident."""
    return (value.item() if getattr(value, "shape", None) == () else value) is True


def weight(value: Any) -> Cost:
    """Returns a built-in number, whose str is its exact value or a float's shortest decimal."""
    number: Cost
    if type(value) is int or isinstance(value, Decimal):
        number = value
    elif isinstance(value, numbers.Integral):
        number = int(value)
    elif isinstance(value, numbers.Rational):
        number = Fraction(int(value.numerator), int(value.denominator))
    elif isinstance(value, numbers.Real):
        number = float(value)
    elif getattr(value, "shape", None) == ():  # NumPy's bools, and arrays of no dimension
        return weight(value.item())
    else:
        raise TypeError(f"a weight must be a number, not {value!r:.60}")
    if isinstance(number, int):
        fits = abs(number) < WEIGHT_LIMIT
    elif isinstance(number, float):
        fits = math.isfinite(number)
    elif isinstance(number, Decimal):
        number = Decimal(number)
        fits = number.is_finite() and abs(number.adjusted()) < MAX_EXPONENT
    else:
        fits = max(abs(number.numerator), number.denominator) < WEIGHT_LIMIT
    if not fits:
        raise ValueError(
            f"a weight must be finite and within {MAX_EXPONENT} digits; a hard constraint has the weight None"
        )
    return number


def weights(values: Any) -> tuple[list[Cost], set[type]]:
    """Returns the weights, and their types."""
    values = items(values, "weights")
    types = set(map(type, values))
    plain_ints = types == {int} and max(map(abs, values)) < WEIGHT_LIMIT
    if plain_ints or (types == {float} and all(map(math.isfinite, values))):
        return values, types
    values = list(map(weight, values))
    return values, set(map(type, values))


def exact(value: Any, what: str) -> int | Fraction:
    """A float counts as the decimal that it prints as."""
    if hasattr(type(value), "__index__") and not isinstance(value, Iterable):
        return operator.index(value)
    if not isinstance(value, numbers.Real | Decimal):
        return integer(value, what)
    if not math.isfinite(value):
        raise ValueError(f"{what} must be finite, not {value}")
    return integer(value, what) if value == math.floor(value) else Fraction(str(weight(value)))


def coefficients(values: Any) -> tuple[list[int], int]:
    """Returns them as whole numbers, and the factor that made them so."""
    exacts = [exact(value, "a coefficient") for value in items(values, "coefficients")]
    scale = math.lcm(*(c.denominator for c in exacts))
    return [int(c * scale) for c in exacts], scale


def bound(value: Any, scale: int, inwards: Callable[[int | Fraction], int]) -> int:
    """Converts a limit on a sum whose coefficients were scaled. It may be infinite."""
    if isinstance(value, numbers.Real | Decimal) and abs(value) == math.inf:
        return MAX_INT64 if float(value) > 0 else -MAX_INT64
    return max(-MAX_INT64, min(inwards(exact(value, "a bound") * scale), MAX_INT64))


def cost(text: str, weight_types: set[type]) -> Cost:
    """Reads a whole number, a decimal or a quotient."""
    if float in weight_types:
        return float(Fraction(text) if "/" in text else text)
    if Fraction in weight_types:
        return Fraction(text)
    return Decimal(text) if Decimal in weight_types else int(text)


def seconds(value: Any) -> float:
    if hasattr(value, "total_seconds"):
        value = value.total_seconds()
    if not isinstance(value, numbers.Real | Decimal):
        raise TypeError(f"time must be a number of seconds, not {value!r:.60}")
    limit = float(value)
    if not limit > 0:
        raise ValueError(f"time must be positive, not {value}; pass None for no limit")
    return min(limit, 1e9)
