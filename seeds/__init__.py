"""Published tables and defaults. This file lets them install with the package."""
