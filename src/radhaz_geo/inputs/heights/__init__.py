"""A building's height, from the fields of its file."""
