"""The radiation hazard exhibit, as PDF/A."""
