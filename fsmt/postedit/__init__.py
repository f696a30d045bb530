"""Repairing another system's Czech output: Depfix, Deepfix and a parser for ungrammatical text."""
