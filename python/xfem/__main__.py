"""The `xfem` command, as the wheel brings it."""

import signal
import sys

from . import _native


def main() -> int:
    """Run the command with this process's arguments, and return its exit status."""
    # Python would act on Ctrl-C only after the command has ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(["xfem", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
