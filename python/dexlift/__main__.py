"""`python -m dexlift`, which is the `dexlift` command."""

import sys

from ._command import main

if __name__ == "__main__":
    sys.argv[0] = "dexlift"
    sys.exit(main())
