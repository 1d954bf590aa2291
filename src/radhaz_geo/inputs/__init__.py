"""Reads, converts and checks what users give, into a frozen Site in local metres."""
