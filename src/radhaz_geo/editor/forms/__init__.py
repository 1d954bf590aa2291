"""The site file's tables as forms and sliders."""
