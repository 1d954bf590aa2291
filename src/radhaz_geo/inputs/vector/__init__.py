"""One reader for each vector format. Each gives Features in the file's own coordinates."""
