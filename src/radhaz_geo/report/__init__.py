"""Draws and writes what was found, and computes nothing."""
