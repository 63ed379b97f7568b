import sys
from threading import Event, Thread

from oske.game.diverted_output import diverted_output


def test_only_the_thread_that_asks_is_diverted_in_whatever_order_they_leave(capsys):
    before, entered, may_leave = sys.stdout, Event(), Event()

    def other():
        with diverted_output():
            entered.set()
            may_leave.wait()
            print("theirs")

    thread = Thread(target=other)
    with diverted_output():
        thread.start()
        entered.wait()
        print("mine")
    print("a result")
    may_leave.set()
    thread.join()
    assert sys.stdout is before
    assert capsys.readouterr() == ("a result\n", "mine\ntheirs\n")
