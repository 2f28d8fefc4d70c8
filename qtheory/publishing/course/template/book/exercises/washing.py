"""A page shows this with exercise("car-wash"), its ID.

Readers get the whole of any file that a page uses. Keep exercises for marks in a file of their own.
"""

from qtheory.exercises import Numeric, Problem, define, require


@define("car-wash", "A busier car wash", "easy", rate=range(4, 12), minutes=range(3, 9))
def car_wash(rate: int = 9, minutes: int = 5) -> Problem:
    rho = rate * minutes / 60
    require(0.5 < rho < 0.95)
    wait = minutes * rho / (1 - rho)
    return Problem(
        story="""
            An M/M/1 car wash gets <<rate>> cars an hour.
            A wash takes <<minutes>> minutes on average.
        """,
        questions=[Numeric("What is the mean wait in line?", wait, unit="minutes")],
        hint="Find the utilization first.",
        solution="The utilization is <<rho>>, so the wait is <<wait>> minutes.",
        values=locals(),
    )
