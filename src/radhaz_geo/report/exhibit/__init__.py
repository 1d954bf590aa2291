"""The PDF/A files: the radiation hazard exhibit, and the signs."""
