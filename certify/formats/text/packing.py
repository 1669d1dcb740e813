"""Files that are compressed with gzip. What they unpack to is limited, so a small file stays harmless."""

import gzip
import io
import zlib

from certify.problem.errors import InputError
from certify.problem.limits import MAX_PACKING_RATIO, MAX_UNPACKED_BYTES, SMALL_FILE_BYTES

_MAGIC = b"\x1f\x8b"
# The proofs that dcmcf writes need far less than their allowance. Up to this size, a small file's will do.
_LIGHT_BYTES = 4 * SMALL_FILE_BYTES
_LEVEL = 3


def is_packed_name(path: object) -> bool:
    """Whether a file of this name is to be written compressed."""
    return str(path).lower().endswith(".gz")


def unpacked(data: bytes, name: str) -> bytes:
    """What the file `name` holds, whether its `data` are compressed or not."""
    if not data.startswith(_MAGIC):
        return data
    most = min(MAX_PACKING_RATIO * max(len(data), SMALL_FILE_BYTES), MAX_UNPACKED_BYTES)
    try:
        content = gzip.GzipFile(fileobj=io.BytesIO(data)).read(most + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{name}: the gzip file is damaged or cut short: {error}") from None
    except MemoryError:
        raise InputError(f"{name}: there is not enough memory to read it") from None
    if len(content) > most:
        raise InputError(f"{name}: it unpacks to more than the {most:,} bytes allowed at its size; unpack it")
    return content


def packed(content: bytes) -> bytes:
    """`content` compressed, but its start only stored if the file would be too small to read or check."""
    data = gzip.compress(content, _LEVEL, mtime=0)
    least = max(len(content) // MAX_PACKING_RATIO, SMALL_FILE_BYTES) + 1
    if len(content) <= _LIGHT_BYTES or len(data) >= least:
        return data
    return gzip.compress(content[:least], 0, mtime=0) + gzip.compress(content[least:], _LEVEL, mtime=0)
