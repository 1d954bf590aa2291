"""What is drawn and how, and the SVG figures that the map and the exhibit share."""
