"""The surroundings, from files in any coordinate system into site metres."""
