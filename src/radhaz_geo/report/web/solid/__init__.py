"""The 3D view: its scene as data, and the script and style that draw it."""
