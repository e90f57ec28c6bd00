"""The entry point of ``pvt-xl``. It imports nothing slow before it can catch Ctrl-C."""

import sys

INTERRUPTED = 130


def main() -> None:
    try:
        from pvt_xl import cli

        cli.main()
    except (KeyboardInterrupt, SystemExit) as ending:
        if isinstance(ending, SystemExit) and ending.code != INTERRUPTED:
            raise
        print("pvt-xl: stopped by Ctrl-C", file=sys.stderr)
        sys.exit(INTERRUPTED)


if __name__ == "__main__":
    main()
