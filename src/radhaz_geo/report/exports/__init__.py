"""Files for other programs: a picture, Google Earth, GIS and CAD."""
