"""Local files as people save them: paths, encodings and the cells of spreadsheets."""
