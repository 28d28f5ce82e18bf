"""Claims files in TOML. They are data: their text is parsed into terms, and never run."""
