"""Makers' pattern files."""
