"""``python -m cubeout`` is the ``cubeout`` command."""

from cubeout.cli.main import main

if __name__ == "__main__":
    main()
