"""The docs as pages of this server, so that the guide can be read without a network."""

import html
import itertools
import posixpath
import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from markdown_it import MarkdownIt
from markdown_it.token import Token

_SHIPPED = ("docs/*.md", "docs/images/*.png", "examples/*.yaml")
_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title} · rfexposure</title>
<link rel="icon" href="/static/icon.svg">
<link rel="stylesheet" href="/static/manual.css">
</head>
<body>
<nav aria-label="Pages">{links}</nav>
<main>
{body}
</main>
</body>
</html>
"""


def manual_files() -> dict[str, Path]:
    """By their path in the repository. A wheel has them beside this module."""
    root = Path(__file__).with_name("shipped")
    root = root if root.is_dir() else Path(__file__).parents[3]
    return {path.relative_to(root).as_posix(): path for pattern in _SHIPPED for path in sorted(root.glob(pattern))}


def manual_page(name: str, files: Mapping[str, Path]) -> str:
    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    tokens = parser.parse(files[name].read_text(encoding="utf-8"))
    for token, following in itertools.pairwise(tokens):
        token.attrs.pop("style", None)  # The page's policy forbids it.
        if token.type == "heading_open":
            token.attrs["id"] = re.sub(r"[^\w -]", "", following.content.lower()).replace(" ", "-")
    for link in _links(tokens):
        target = str(link.attrs["href"]).partition("#")[0]
        if target and posixpath.normpath(posixpath.join(posixpath.dirname(name), target)) not in files:
            link.attrs = {"title": target}
    pages = sorted(
        (each for each in files if each.endswith(".md")), key=lambda each: ("guide" not in each, "page" not in each)
    )
    links = (
        f'<a href="/manual/{each}"{" aria-current=page" * (each == name)}>{_title(files[each])}</a>' for each in pages
    )
    body = parser.renderer.render(tokens, parser.options, {})
    return _PAGE.format(title=_title(files[name]), links="".join(links), body=body)


def _links(tokens: list[Token]) -> Iterator[Token]:
    return (child for token in tokens for child in token.children or () if child.type == "link_open")


def _title(path: Path) -> str:
    return html.escape(path.read_text(encoding="utf-8").partition("\n")[0].strip("# "))
