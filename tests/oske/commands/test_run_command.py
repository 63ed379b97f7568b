import json

TRIPS = "name,estimate,actual\n[red]Oslo\x1b[2J,30,30\nRome,80,{last}\n"
OPTIONS = ("--capacity", 100, "--delta", 10)


def test_a_short_file_shows_each_decision_and_removal(cli):
    done = cli("run", "-", *OPTIONS, "--removal", input=TRIPS.format(last=85))
    assert (done.returncode, done.stderr) == (0, "")
    assert r"[red]Oslo\x1b[2J" in done.stdout
    assert "pack, remove line 2" in done.stdout
    assert "at least 64.28% of the optimum (9/14" in done.stdout


def test_a_size_outside_its_range_is_named_with_the_delta_that_covers_it(cli):
    done = cli(
        "run", "-", *OPTIONS, "--algorithm", "algorithm-2", "--json", input=TRIPS.format(last=55)
    )
    result = json.loads(done.stdout)
    assert done.returncode == 0
    assert (result["packed"], result["outside_estimate"], result["guarantee"]) == ([1], [1], None)
    assert (result["ratio"]["exact"], result["optimum_proved"]) == ("17/11", True)
    assert "line 3: the size 55 is outside" in done.stderr
    assert "the smallest δ that covers the data is 25" in done.stderr


def test_1807_real_tasks_fit_one_screen(cli, shared_data):
    arguments = (
        *("run", shared_data / "estimates" / "sip-tasks.csv", "--algorithm", "algorithm-2"),
        *("--estimate-column", "HoursEstimate", "--actual-column", "HoursActual"),
        *("--capacity", 2000, "--delta", 320),
    )
    lines = cli(*arguments).stdout.splitlines()
    facts = dict(line.split(maxsplit=1) for line in lines if line)
    assert len(lines) <= 24
    assert facts["Packed"].startswith("352 items: lines 2–341")
    assert facts["Gain"] == facts["Optimum"] == "2000"
    assert "26/75" in facts["Guarantee"]
    assert len(cli(*arguments, "--all").stdout.splitlines()) > 1807


def test_a_forgotten_capacity_is_pointed_out(cli):
    done = cli("run", "-", "--algorithm", "greedy", input=TRIPS.format(last=85))
    assert done.returncode == 0
    assert "no item fits the capacity of 1; --capacity" in done.stderr
