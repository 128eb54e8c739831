"""Stage 3: every number, with its precision, unit, place and the words around it. It knows nothing of roles."""

from rfexposure.documents.figures.equations import Equation
from rfexposure.documents.figures.figure import Comma, Figure, comma_of, figures_of, plain_figure
from rfexposure.documents.figures.passages import Mention, Numbered, Passage, find_figures

__all__ = [
    "Comma",
    "Equation",
    "Figure",
    "Mention",
    "Numbered",
    "Passage",
    "comma_of",
    "figures_of",
    "find_figures",
    "plain_figure",
]
