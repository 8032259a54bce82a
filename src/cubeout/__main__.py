"""The process of the ``cubeout`` command, and of ``python -m cubeout``."""

import atexit
import gc

#: Start-up and large plans make many objects and few cycles; Python's own threshold is 700.
_OBJECTS_A_COLLECTION = 50_000


def run() -> None:
    """Run the command. The process is its own, so it may tune the garbage collector."""
    gc.set_threshold(_OBJECTS_A_COLLECTION)
    atexit.register(gc.freeze)  # A last collection takes a tenth of a short command's time.

    from cubeout.cli.main import main

    main()


if __name__ == "__main__":
    run()
