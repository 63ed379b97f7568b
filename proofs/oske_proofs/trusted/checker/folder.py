"""A folder of certificates as the kernel's oracle. It gives no answer that it has not checked."""

import json
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any

from oske_proofs.trusted.checker.formulas import Formula, Rejected, require
from oske_proofs.trusted.checker.points import check_point
from oske_proofs.trusted.checker.refutations import check_refutation
from oske_proofs.trusted.kernel.obligations import Answer

FORMAT = "oske-certificate-1"
#: What data of the wrong shape can raise.
_MALFORMED = (AttributeError, LookupError, RecursionError, TypeError, ValueError)


def digest(*data: Any) -> str:
    """A hash that names files and shows damage. A collision cannot make a wrong answer pass."""
    return sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:24]


def file_name(text: str, for_model: bool) -> str:
    return digest(text) + (".model.json" if for_model else ".json")


def check(text: str, certificate: Any, for_model: bool = False) -> Answer:
    """The answer that the certificate shows for this question. Raises `Rejected`."""
    try:
        match certificate:
            case {"answer": "unsat", "splits": splits, "steps": steps}:
                check_refutation(Formula(text), splits, steps)
                return Answer("unsat", {}, 0)
            case {"answer": "sat", "root": root, "values": values}:
                check_point(Formula(text), root, values)
                return Answer("sat", values, 0)
            case {"answer": "none found"} if for_model:
                # This needs no check. The kernel only asked for an example, and it never takes the
                # lack of one as proof.
                return Answer("unsat", {}, 0)
    except _MALFORMED as error:
        raise Rejected("its data have the wrong shape") from error
    raise Rejected("it gives no answer")


class Folder:
    """An `Oracle` that answers from the certificates in a folder."""

    seed = 0

    def __init__(self, path: Path) -> None:
        self.path = path
        self._answers = cache(self.answer)

    def decide(self, text: str) -> Answer:
        return self._answers(text, False)

    def model(self, text: str, wanted: tuple[str, ...]) -> Answer:
        answer = self._answers(text, True)
        return answer._replace(values={s: answer.values[s] for s in wanted if s in answer.values})

    def answer(self, text: str, for_model: bool) -> Answer:
        """The checked answer. Where the certificate fails, the status names it and says why."""
        name = file_name(text, for_model)
        try:
            return check(text, self.read(name), for_model)
        except Rejected as error:
            return Answer(f"{self.path / name}: {error}", {}, 0)

    def read(self, name: str) -> Any:
        """The content of a file, as plain data that nothing has checked yet. Raises `Rejected`."""
        try:
            require((self.path / name).is_file(), "the file is missing")
            file = json.loads((self.path / name).read_bytes())
            require(file["format"] == FORMAT, f"its format is {file['format']!r:.40}, not {FORMAT}")
            require(file["checksum"] == digest(name, file["content"]), "the file was altered")
        except OSError as error:
            raise Rejected(error.strerror) from error
        except _MALFORMED as error:
            raise Rejected("the file is cut short, or is no certificate") from error
        return file["content"]
