"""The command `hexane`, as pip installs it."""
import os
import sys

from ._native import run_command


def main() -> int:
    sys.stdout = sys.stderr
    return run_command(os.fsencode(sys.argv[0]), [os.fsencode(word) for word in sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
