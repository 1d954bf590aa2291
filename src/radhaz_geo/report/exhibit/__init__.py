"""The radiation hazard exhibit, as PDF/A."""

from radhaz_geo.report.exhibit.document import exhibit_pdf

__all__ = ["exhibit_pdf"]
