"""Debian's PCRE2, which can say whether a match takes more than so many steps."""

import ctypes
import ctypes.util
import os
from ctypes import POINTER, byref, c_char_p, c_int, c_size_t, c_uint32, c_void_p
from functools import cache

import pytest

_ANCHORED, _NO_UTF_CHECK, _UTF = 0x80000000, 0x40000000, 0x80000
_AS_WRITTEN = 0x4000 | 0x10000  # no possessive repeats or early refusals of its own
_NO_MATCH, _OVER_LIMIT = -1, -47
_SIGNATURES = {
    "compile": (
        c_void_p,
        c_char_p,
        c_size_t,
        c_uint32,
        POINTER(c_int),
        POINTER(c_size_t),
        c_void_p,
    ),
    "match": (c_int, c_void_p, c_char_p, c_size_t, c_size_t, c_uint32, c_void_p, c_void_p),
    "match_data_create": (c_void_p, c_uint32, c_void_p),
    "match_context_create": (c_void_p, c_void_p),
    "set_match_limit": (c_int, c_void_p, c_uint32),
}


@cache
def _library():
    if not (path := ctypes.util.find_library("pcre2-8")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("libpcre2-8 is not installed")
    library, functions = ctypes.CDLL(path), {}
    for name, (result, *arguments) in _SIGNATURES.items():
        functions[name] = getattr(library, f"pcre2_{name}_8")
        functions[name].restype, functions[name].argtypes = result, arguments
    return (
        functions,
        functions["match_data_create"](1, None),
        functions["match_context_create"](None),
    )


def compiled(regex):
    error, offset, pattern = c_int(), c_size_t(), regex.encode()
    options = _UTF | _AS_WRITTEN
    code = _library()[0]["compile"](
        pattern, len(pattern), options, byref(error), byref(offset), None
    )
    assert code, f"PCRE2 error {error.value} at {offset.value} in {regex}"
    return code


def takes_more_steps(code, line, limit):
    """For one attempt, at the start of the line."""
    functions, data, context = _library()
    functions["set_match_limit"](context, limit)
    result = functions["match"](code, line, len(line), 0, _ANCHORED | _NO_UTF_CHECK, data, context)
    assert result >= _NO_MATCH or result == _OVER_LIMIT
    return result == _OVER_LIMIT
