"""The site file's text, tables and keys."""
