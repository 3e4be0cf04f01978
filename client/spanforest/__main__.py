"""`python -m spanforest` is the `spanforest` command."""

import sys

from spanforest._cli import main

if __name__ == "__main__":
    sys.exit(main())
