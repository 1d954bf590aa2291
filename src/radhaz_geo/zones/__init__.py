"""Turns a field into polygons and extremes, by subdivision with bounds."""
