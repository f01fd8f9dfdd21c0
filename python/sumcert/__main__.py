"""Runs the commands that the package carries, which are not on the PATH since Perl has a prove too."""

import os
import subprocess
import sys

from ._command import executable


def main(arguments: list[str]) -> int:
    if not arguments or arguments[0] not in ("prove", "check"):
        print("usage: python -m sumcert prove|check [flags] FILE...", file=sys.stderr)
        return 2
    command = [str(executable(arguments[0])), *arguments[1:]]
    if os.name == "posix":
        os.execv(command[0], command)  # so that signals reach the command itself
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
