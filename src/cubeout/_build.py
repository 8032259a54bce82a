"""The build step that compiles the kernels. Only setuptools imports it."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension
from setuptools.command.build_ext import build_ext

SOURCE = Path("src")
#: A module is compiled if it begins with this.
MARK = "# cython:"
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "initializedcheck": False,
}
#: Without fused multiply-adds, scores round alike on every processor, so plans are the same.
FLAGS = [] if sys.platform == "win32" else ["-O3", "-g0", "-ffp-contract=off"]


class BuildKernels(build_ext):
    """Compile every module that begins with a ``# cython:`` line."""

    def finalize_options(self) -> None:
        """Find the kernels."""
        kernels = [
            Extension(
                ".".join(path.relative_to(SOURCE).with_suffix("").parts),
                [path.as_posix()],
                extra_compile_args=FLAGS,
            )
            for path in sorted(SOURCE.rglob("*.py"))
            if path.read_text(encoding="utf-8").startswith(MARK)
        ]
        self.distribution.ext_modules = [*kernels]
        super().finalize_options()
        self.parallel = self.parallel or os.cpu_count()

    def build_extensions(self) -> None:
        """Translate the kernels to C, under ``build/``, and compile them side by side."""
        translated = cythonize(
            self.extensions,
            build_dir="build/cython",
            include_path=[str(SOURCE)],
            compiler_directives=DIRECTIVES,
        )
        for kernel, result in zip(self.extensions, translated, strict=True):
            kernel.sources = result.sources
        super().build_extensions()
