"""Typst, with its own fonts unless the text needs more, so that the output is the same on every machine."""

import contextlib
import re
from typing import Any

import typst

from rfexposure.errors import InputError

_PICTURE = b"""
#set page(width: auto, height: auto, margin: 0pt, fill: white)
#image(bytes(sys.inputs.svg), format: "svg")
"""


def typeset(source: bytes, inputs: dict[str, str], **options: Any) -> bytes:
    """PDF/A refuses a character that no font has, where plain PDF would drop it."""
    compile_: Any = typst.compile
    options |= {"sys_inputs": inputs, "pdf_standards": "a-2b"}
    with contextlib.suppress(typst.TypstError):
        return bytes(compile_(source, ignore_system_fonts=True, **options))
    try:
        return bytes(compile_(source, **options))
    except typst.TypstError as error:
        if not (match := re.search(r'the text `?"(.+?)"`? could not be displayed|codepoint `(.+?)`', str(error))):
            raise
        text = re.sub(r"\\u\{(\w+)\}", lambda code: chr(int(code[1], 16)), match[1] or match[2])
        codes = " ".join(f"U+{ord(char):04X}" for char in text)
        raise InputError(
            f'No installed font has the character "{text}" ({codes}), so the PDF would lose it. '
            "Install a font that has it, such as a Noto font, or write the exhibit as .docx or .html."
        ) from None


def release_memory() -> None:
    """Typst keeps what it has laid out until it has gone unused for ten compilations."""
    compile_: Any = typst.compile
    for _ in range(11):
        compile_(b"", ignore_system_fonts=True)


def png_from_svg(svg: str) -> bytes:
    compile_: Any = typst.compile
    plain = all(ord(char) < 0x2100 for char in svg)
    return bytes(compile_(_PICTURE, format="png", ppi=220, sys_inputs={"svg": svg}, ignore_system_fonts=plain))
