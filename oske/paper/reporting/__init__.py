"""The results as files to pass on: one HTML page, and the curves as a picture."""

from oske.paper.reporting.contents import PaperReport
from oske.paper.reporting.writing import plot, report

__all__ = ["PaperReport", "plot", "report"]
