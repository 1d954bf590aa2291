"""From an antenna's keys to its radio, its pointing and its place."""
