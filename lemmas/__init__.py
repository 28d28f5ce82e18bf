"""The catalogue: a folder a text, a file a section, and the standard facts."""
