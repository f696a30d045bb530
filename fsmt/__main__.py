"""`python -m fsmt`."""

from fsmt.cli.main import main

raise SystemExit(main())
