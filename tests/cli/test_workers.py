import os

from radhaz_geo.cli.workers import across_processes


def test_a_crashed_process_costs_only_its_own_item():
    def work(number):
        return os._exit(1) if number == 3 else number

    assert sorted(across_processes(work, range(12), 2, lambda number: 100 + number)) == [0, 1, 2, *range(4, 12), 103]
