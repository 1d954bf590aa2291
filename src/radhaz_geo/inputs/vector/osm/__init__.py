"""OpenStreetMap: one model of its elements, and a reader for each way of writing them down."""
