"""Vector figures as SVG. The map page and the exhibit show the same ones."""
