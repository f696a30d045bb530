"""The transfer decoder: from a source f-structure to the m best target f-structures."""
