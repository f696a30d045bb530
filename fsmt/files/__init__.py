"""Reading users' files, writing files atomically, and the limits and versions of both."""
