from fractions import Fraction as F

import pytest

from oske_proofs.trusted.adversaries.saved import dumps, loads
from oske_proofs.trusted.adversaries.verification import checked_adversary
from oske_proofs.trusted.checker.formulas import Rejected
from oske_spec.game_rules import built_in

#: Files of version 1 must keep opening, so this text stays as it is.
VERSION_1 = """{
 "format": "oske-adversary", "version": 1, "game": null,
 "model": {"delta": "1/10", "removal": false, "multiplicative": false, "profits": false,
           "extra_capacity": "0", "reservation": null},
 "ratio": "45/29", "items": 2, "estimates": ["1/2", "1/2"], "values": [],
 "bait": {"items": 180, "position": 0},
 "first": {
  "stop": "2/45",
  "stopped": {"size": "2/5", "after": {"skip": {"size": "3/5"}}, "otherwise": {"size": "0.6"}},
  "running": {"size": "4/9", "slope": "-1", "after": {"skip": {"size": "2/5"}},
              "otherwise": {"size": "3/5"}}
 }
}"""


def outcome(text):
    saved = loads(text)
    return checked_adversary("file", saved, built_in(saved.tree.arena.model))


def test_a_file_of_version_1_is_verified():
    assert (outcome(VERSION_1).status, loads(VERSION_1).ratio) == ("verified", F(45, 29))


def test_an_adversary_comes_back_as_it_was_saved():
    saved = loads(VERSION_1)
    assert loads(dumps(saved)) == saved


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_editor_may_change_the_encoding(encoding):
    assert loads(VERSION_1.replace("\n", "\r\n").encode(encoding)) == loads(VERSION_1)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"45/29"', '"2"', "states the ratio 2, but playing it gives 45/29"),
        ('"1/10"', '"1/20"', "not legal for its estimate"),
        ('"extra_capacity": "0"', '"extra_capacity": "0.5"', "but playing it gives"),
    ],
)
def test_an_altered_file_fails_with_the_cause(old, new, cause):
    result = outcome(VERSION_1.replace(old, new))
    assert result.status == "failed"
    assert cause in result.left_over[0]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 1', '"version": 2', "format version 2, and this oske reads 1"),
        ('"oske-adversary"', '"other"', "not an adversary from oske solve"),
        ("\n}", "", "not valid JSON"),
        ('"2/45"', "0.04", "first.stop must be an exact number"),
        ('"2/45"', '"2/0"', "first.stop must be an exact number"),
        ('"2/45"', '"1e999999999"', "first.stop must be an exact number"),
        ('"slope"', '"slant"', 'first.running has the unknown key "slant"'),
        ('"values": [],', "", 'lacks the key "values"'),
        ('"items": 2', '"items": 2, "items": 3', "same key twice"),
        ('"items": 180', '"items": 0', "bait.items must be above 0"),
        ('"removal": false', '"removal": "no"', "model.removal must be true or false"),
        ('"reservation": null', '"reservation": "-1"', "negative"),
        ('"values": []', '"values": ' + "[" * 100_000, "not valid JSON"),
    ],
    ids=lambda text: text[:24],
)
def test_a_damaged_file_is_rejected_with_the_place(old, new, cause):
    assert old in VERSION_1
    with pytest.raises(Rejected, match=cause):
        loads(VERSION_1.replace(old, new))
