"""A Sphinx directive, ``job``, that runs ``cubeout pack`` and shows the input and the result."""

import shlex
import subprocess
import sys
from html import escape
from pathlib import Path

from docutils import nodes
from sphinx.util.docutils import SphinxDirective

ROOT = Path(__file__).resolve().parents[2]
LINKS = """\
<a href="{name}.png"><img class="job" src="{name}.png" alt="The load plan for {source}"></a>
<p><a href="{name}.html">Open the 3D page</a> · <a href="{name}.png">the whole picture</a></p>"""


class Job(SphinxDirective):
    """Its argument is the rest of the command, with the input first."""

    required_arguments = 1
    final_argument_whitespace = True

    def run(self):
        arguments = shlex.split(self.arguments[0])
        source = ROOT / arguments[0]
        self.env.note_dependency(str(source))
        name = f"jobs/{source.stem}"
        stem = Path(self.env.srcdir, "_build", "extra", name)
        stem.parent.mkdir(parents=True, exist_ok=True)
        outputs = "-o", f"{stem}.png", "-o", f"{stem}.html"
        command = sys.executable, "-m", "cubeout", "pack", *arguments, *outputs
        done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")
        if done.returncode:
            raise self.error(done.stderr)
        given = source.read_text("utf-8")
        shown = f"$ cubeout pack {self.arguments[0]} -o load.png\n" + done.stdout.split("\n\n")[0]
        return [
            nodes.literal_block(given, given, language="json" if given[0] == "{" else "text"),
            nodes.literal_block(shown, shown, language="console"),
            nodes.raw("", LINKS.format(name=name, source=escape(source.name)), format="html"),
        ]


def setup(app):
    """Have the pictures and pages copied into the site."""
    extra = Path(app.srcdir, "_build", "extra")
    extra.mkdir(parents=True, exist_ok=True)
    app.connect("config-inited", lambda _, config: config.html_extra_path.append(str(extra)))
    app.add_directive("job", Job)
    return {"parallel_read_safe": True}
