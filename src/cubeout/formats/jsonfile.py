"""Problem and plan files in JSON."""

from cubeout.formats.cargo.formats import read_document
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.plugin.format import Format, Source
from cubeout.schema.documents import unstructure
from cubeout.schema.jsontext import format_json, parse_json


class JsonFormat(Format):
    """A problem or a plan in JSON."""

    name = "json"
    suffixes = (".json",)
    options = ("containers",)

    def read(self, source: Source) -> Problem | Plan:
        return read_document(parse_json(source.text), source)

    def write(self, plan: Plan) -> str:
        return format_json(unstructure(plan))

    def write_problem(self, problem: Problem) -> str:
        return format_json(unstructure(problem))
