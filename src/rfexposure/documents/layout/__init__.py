"""Stage 2: rows become blocks, which are tables, lines of text and pictures. It knows nothing of radio."""

from rfexposure.documents.layout.blocks import Block, Entry, Grid, Layout, Line, Picture, Spot
from rfexposure.documents.layout.tables import find_layout

__all__ = ["Block", "Entry", "Grid", "Layout", "Line", "Picture", "Spot", "find_layout"]
