"""Buildings and platforms, from outlines that are typed in or read from a vector file."""
