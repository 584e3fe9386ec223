from collections.abc import Sequence
from typing import final

__all__ = ["Answer", "Failure", "Frame", "Problem", "__version__", "main", "read"]
__version__: str

class Failure(Exception):
    args: tuple[bool, str, str | None]

@final
class Frame:
    def __new__(
        cls,
        titles: Sequence[str],
        columns: Sequence[Sequence[float | str | tuple[str] | None]],
        labels: Sequence[int] | None,
    ) -> Frame: ...
    @staticmethod
    def check_size(rows: int, columns: int) -> None: ...

@final
class Problem:
    @property
    def warnings(self) -> list[str]: ...
    @property
    def has_id_column(self) -> bool: ...
    def decide(self, out: str | None) -> Answer: ...

@final
class Answer:
    def json(self) -> str: ...
    def fronts(self) -> str: ...
    def text(self) -> str: ...
    def html(self, layout: str | None) -> str: ...

def read(source: str | Frame, keywords: str, threads: int | None) -> Problem: ...
def main(program: Sequence[str], arguments: Sequence[str]) -> int: ...
