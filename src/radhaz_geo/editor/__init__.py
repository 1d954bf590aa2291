"""The page of `radhaz-geo edit`, and the server on this computer that answers it."""
