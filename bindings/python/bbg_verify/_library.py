"""Calls libbbg-verify, which the wheel holds beside this file."""

import ctypes
from ctypes import POINTER, c_char_p, c_int, c_size_t, c_void_p
from pathlib import Path

VERIFIED, REFUSED, BAD_USAGE = 0, 1, 2
OUT_OF_MEMORY = "out of memory"

_library = ctypes.CDLL(str(Path(__file__).with_name("libbbg-verify.so.1")))
_library.bbg_verify.argtypes = [
    c_char_p, c_size_t, POINTER(c_char_p), POINTER(c_size_t), c_size_t, POINTER(c_char_p), POINTER(c_void_p)
]
_library.bbg_verify.restype = c_int
_library.bbg_verify_free.argtypes = [c_void_p]
_library.bbg_verify_free.restype = None
_library.bbg_verify_version.argtypes = []
_library.bbg_verify_version.restype = c_char_p


def version() -> str:
    return str(_library.bbg_verify_version(), "ascii")


def verify(proof: bytes, words: list[bytes], options: list[bytes]) -> tuple[int, str]:
    """Returns the status, and the JSON of the answer or the reason why there is none."""
    word_array = (c_char_p * len(words))(*words)
    size_array = (c_size_t * len(words))(*map(len, words))
    option_array = (c_char_p * (len(options) + 1))(*options, None)
    result = c_void_p()
    try:
        status = _library.bbg_verify(proof, len(proof), word_array, size_array, len(words), option_array, ctypes.byref(result))
        text = ctypes.cast(result, c_char_p).value
        return status, OUT_OF_MEMORY if text is None else text.decode()
    finally:
        _library.bbg_verify_free(result)
