"""Draws and writes an Assessment."""
