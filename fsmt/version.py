"""The version of this release of fsmt."""

VERSION = "0.2.0"
