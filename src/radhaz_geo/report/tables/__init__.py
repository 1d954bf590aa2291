"""Tables of text, which the terminal, the map and the exhibit each lay out."""
