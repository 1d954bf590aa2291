"""Outputs for programs: GeoJSON, JSON and CSV."""
