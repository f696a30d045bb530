"""Reading and writing files; normalising, casing and detokenising text."""
