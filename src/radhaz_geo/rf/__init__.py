"""Limits, the OET-65 study, pointing and the field. No files and no geography."""
