"""A DLL with no code, whose one export is another DLL's function. Wine 8 lacks one that Rust programs import."""

import struct

_ADDRESS, _BLOCK = 0x1000, 0x200


def forwarding_dll(file_name, export, target):
    """A 64-bit PE file with one section, which is its export table. `target` is like "advapi32.Function"."""
    texts = [x.encode() + b"\0" for x in (file_name, export, target)]
    functions, names, ordinals, own_name = (_ADDRESS + x for x in (40, 44, 48, 50))
    export_name = own_name + len(texts[0])
    table = struct.pack("<12x7I", own_name, 1, 1, 1, functions, names, ordinals)
    table += struct.pack("<IIH", export_name + len(texts[1]), export_name, 0) + b"".join(texts)
    headers = struct.pack("<2s58xI", b"MZ", 64) + struct.pack("<4sHH12xHH", b"PE", 0x8664, 1, 240, 0x2022)
    headers += struct.pack("<H22xQII", 0x20B, 0x180000000, _ADDRESS, _BLOCK)
    headers += struct.pack("<H6xH6xII4xHH", 6, 6, 2 * _ADDRESS, _BLOCK, 3, 0x160)
    headers += struct.pack("<36xIII120x", 16, _ADDRESS, len(table))
    headers += struct.pack("<8s4I12xI", b".edata", len(table), _ADDRESS, _BLOCK, _BLOCK, 0x40000040)
    return headers.ljust(_BLOCK, b"\0") + table.ljust(_BLOCK, b"\0")
