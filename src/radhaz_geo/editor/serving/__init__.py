"""The web server: who may ask, what they may ask, and the page's files."""
