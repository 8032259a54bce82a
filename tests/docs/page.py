"""Runs one page's examples as they are printed, in this interpreter and the current folder.

    python page.py PAGE

A code block after a line such as "`order.json`:" is saved as that file. Python blocks and doctests
share one namespace, which starts empty. A console command's output must begin with what the page
shows, where "..." stands for anything; if the command fails, the page must show all of it. The
caller has done any `pip install`.
"""

import doctest
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

BLOCK = re.compile(r"(?:^`([\w.-]+)`:\n\n)?^```(\S+)\n(.*?)^```", re.M | re.S)
STEP = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.M)
RUNNABLE = "console", "python", "{doctest}"


def files(page):
    """Return the files that a page gives, by name."""
    return {name: text for name, _, text in BLOCK.findall(page.read_text("utf-8")) if name}


def has_examples(page):
    """Return whether there is anything to run."""
    return any(kind in RUNNABLE for _, kind, _ in BLOCK.findall(page.read_text("utf-8")))


def _run(program, *arguments):
    if program == "cat":
        return Path(*arguments).read_text("utf-8"), 0
    if program == "cd":
        os.chdir(*arguments)
        return "", 0
    assert program == "cubeout", f"cannot run {program}"
    command = sys.executable, "-X", "utf8", "-u", "-m", "cubeout", *arguments
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    return done.stdout.decode(), done.returncode


def _console(text):
    for command, shown in STEP.findall(text):
        if not command.startswith("pip install"):
            printed, failed = _run(*shlex.split(command.replace("\\\n", " "), comments=True))
            pattern = ".*".join(re.escape(" ".join(part.split())) for part in shown.split("..."))
            match = re.fullmatch if failed else re.match
            assert match(pattern, " ".join(printed.split())), f"$ {command}\n{printed}"


def run(page):
    """Raise an error at the first example that fails."""
    for name, text in files(page).items():
        Path(name).write_text(text, "utf-8")
    namespace = {"__name__": "__main__"}
    for name, kind, text in BLOCK.findall(page.read_text("utf-8")):
        if kind == "console":
            _console(text)
        elif kind == "python" and not name:
            exec(text, namespace)
        elif kind == "{doctest}":
            examples = doctest.DocTestParser().get_doctest(text, namespace, page.name, page.name, 0)
            assert not doctest.DocTestRunner(verbose=False).run(examples, clear_globs=False).failed
            namespace.update(examples.globs)


if __name__ == "__main__":
    run(Path(sys.argv[1]))
