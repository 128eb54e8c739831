"""Text that runs up or down a PDF's page, turned so that it reads from left to right."""

from rfexposure.documents.formats.plain import Box


def turned(box: Box, turns: int, width: float = 0, height: float = 0) -> Box:
    """As it stands once a page of this size has had quarter turns to the right."""
    if not turns:
        return box
    left, top, right, bottom = box
    if turns == 1:
        return height - bottom, left, height - top, right
    if turns == 2:
        return width - right, height - bottom, width - left, height - top
    return top, width - right, bottom, width - left
