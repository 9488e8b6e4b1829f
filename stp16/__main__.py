"""`python -m stp16`, for when the `stp16` script is not on the PATH. Not for boards."""

from .host.cli import main

raise SystemExit(main())
