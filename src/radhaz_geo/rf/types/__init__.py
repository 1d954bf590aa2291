"""One class for each `type` of antenna. Each defines its own keys, its wording and its rows of the study."""
