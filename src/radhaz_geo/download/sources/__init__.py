"""Turns what each service sends into ordinary files."""
