"""The Prolog files in which XLE, the Xerox Linguistic Environment, keeps f-structures."""
