"""The post-editing rules. Each looks at one word, and changes the line only if it is sure."""
