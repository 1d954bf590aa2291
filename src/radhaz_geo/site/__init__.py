"""The frozen description of a site, in local metres: antennas, buildings, fences and the frame."""
