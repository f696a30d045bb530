"""The parts of tools/build_shipped_model.py."""
