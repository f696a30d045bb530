"""Czech inflection as the rules need it: every reading of a form, and forms to be trusted."""
