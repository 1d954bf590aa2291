"""Terrain and aerial pictures."""
