"""Limits, one antenna's study, pointing and the field. No files and no geography."""
