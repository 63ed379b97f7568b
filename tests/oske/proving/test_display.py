from oske.proving.display import DisplayedList
from oske.proving.verifying import Verification


def result(id, statement="It holds."):
    return Verification(id, "verified", 3, 3, [], statement, "δ ≥ 0", {"HALF": "1/2"})


def test_at_the_prompt_a_result_leads_with_its_verdict():
    assert repr(DisplayedList([result("mine")])).splitlines() == [
        "mine: verified",
        "  Statement    It holds.",
        "  Domain       δ ≥ 0",
        "  Constants    HALF = 1/2",
        "  Certified    3 of 3 obligations",
    ]


def test_a_long_list_has_one_line_for_each_result():
    results = DisplayedList(result(f"claim-{number}") for number in range(24))
    assert repr(results).splitlines() == [f"claim-{number}: verified" for number in range(24)]
    assert results._repr_html_().count("<details>") == 24


def test_a_users_text_stays_text():
    shown = DisplayedList([result("mine", "<script>$x$\x1b[2J")])
    assert "&lt;script&gt;<span>$</span>x" in shown._repr_html_()
    assert "\x1b" not in repr(shown) + shown._repr_html_()
