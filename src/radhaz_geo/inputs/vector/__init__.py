"""Vector files of every supported format, as shapes in site metres."""
