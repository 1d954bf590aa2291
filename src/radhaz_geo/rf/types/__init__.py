"""One class for each `type` of antenna. Each answers for its own keys, words and rows of the study."""
