"""Why a line was translated as it was: the data, and its display as text and as a page."""
