from collections.abc import Callable, Mapping, Sequence
from os import PathLike
from typing import Any, final

from ._input import Input
from ._result import Array, Run

VERSION: str

@final
class Data:
    @staticmethod
    def of_array(array: Array) -> Data: ...
    @staticmethod
    def of_file(source: bytes | str, snap: bool) -> Data: ...
    @staticmethod
    def of_parts(real: Data, imaginary: Data) -> Data: ...
    @staticmethod
    def of_polynomials(rows: list[list[Any]]) -> Data: ...
    @staticmethod
    def of_cells(
        cells: list[Any], shape: tuple[int, int], ratio: Callable[[Any, int], tuple[int, int]]
    ) -> Data: ...

def ask(
    question: str, request: str, given: Sequence[Input | None], run: Run, wants_proof: bool
) -> dict[str, Any]: ...
def index_set(position: int, len: int, max_order: int) -> list[int] | None: ...
def schema() -> list[dict[str, Any]]: ...
def read(
    source: bytes | str | PathLike[str], choices: Mapping[str, object], run: Run
) -> dict[str, Any]: ...
