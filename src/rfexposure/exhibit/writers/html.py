"""One self-contained HTML file that prints well."""

import base64
from pathlib import Path

import jinja2

from rfexposure.exhibit import layout, palette
from rfexposure.exhibit.document import Document, Options, runs_of


def render(document: Document, options: Options) -> bytes:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"kind": lambda value: type(value).__name__, "css": _css_string, "runs": runs_of}
    environment.filters["base64"] = lambda data: base64.b64encode(data).decode()
    page = environment.get_template("document.html").render(
        document=document,
        paper=options.paper,
        palette=palette,
        layout=layout,
        logo=base64.b64encode(document.logo.data).decode() if document.logo else "",
    )
    return page.encode()


def _css_string(text: str) -> str:
    """Text for use between quotes in a style sheet, with everything that could end the string escaped."""
    return "".join(char if char.isalnum() or char in " .,:·-" else f"\\{ord(char):06x} " for char in text)
