"""Ed25519 checks. PyNaCl wraps libsodium, so the two agree on which signatures are canonical."""

from nacl.exceptions import BadSignatureError
from nacl.signing import VerifyKey

from .blake3 import blake3
from .encoding import Invalid

SIGNAL_TAG = b"bbg signal v1"
COMMIT_TAG = b"bbg commit v1"
HEAD_TAG = b"bbg head v1"


def check_plain(public_key: bytes, signature: bytes, message: bytes) -> None:
    """The form that tribles uses, over a whole archive."""
    try:
        VerifyKey(public_key).verify(message, signature)
    except BadSignatureError:
        raise Invalid("a signature is wrong") from None


def check_tagged(public_key: bytes, signature: bytes, tag: bytes, payload: bytes) -> None:
    """`Sign(tag, payload)`."""
    check_plain(public_key, signature, tag + blake3(payload))
