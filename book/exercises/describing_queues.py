"""Exercises on describing a queue, and on working out waits by hand."""

import math
from itertools import accumulate

from qtheory.exercises import (
    CORRECT,
    Choice,
    Count,
    Formula,
    Numeric,
    Open,
    Probability,
    Problem,
    define,
    require,
    steps,
)


@define("01-tyre-shop", "Name that queue", "easy", bays=range(2, 6), spaces=range(3, 10))
def tyre_shop(bays: int = 3, spaces: int = 5) -> Problem:
    capacity = bays + spaces
    return Problem(
        story="""
            Cars from a large city reach a tyre shop as a Poisson stream. The shop has <<bays>>
            bays, and a robot in each changes a set of tyres in exactly 20 minutes. The forecourt
            has <<spaces>> spaces for waiting cars, which are taken in order of arrival. A driver
            who finds no space goes elsewhere.
        """,
        questions=[
            Choice(
                "Which kind of model is this?",
                {
                    "M/M/$c$/$K$": "The second letter is for the service times. Do they vary?",
                    "D/M/$c$/$K$": "The arrivals come first, and the service times second.",
                    "M/D/$c$/$K$": CORRECT,
                    "M/D/$c$": "With no fourth entry, there would be room for every car.",
                },
            ),
            Count(
                "What is the shop's capacity?",
                capacity,
                unit="cars",
                slips={"The capacity counts the cars in the bays as well.": spaces},
            ),
        ],
        hint="The order is gaps, service times, servers, capacity.",
        solution="""
            **(a)** Poisson arrivals have exponential gaps, M. The service time is constant, D.
            There are several servers, and the room is limited.

            **(b)** The shop holds <<bays>> cars in service and <<spaces>> in line, so
            $K = <<capacity>>$ and the model is M/D/<<bays>>/<<capacity>>. The city is as good as
            infinite and the discipline is FIFO, so the last two entries are left out.
        """,
        values=locals(),
    )


@define(
    "01-helpline",
    "Who gets through?",
    "easy",
    calls=range(400, 641, 40),
    engaged=range(24, 57, 8),
    put_off=range(32, 73, 8),
    gave_up=range(20, 61, 8),
)
def helpline(calls: int = 480, engaged: int = 40, put_off: int = 56, gave_up: int = 36) -> Problem:
    joined = calls - engaged - put_off
    served = joined - gave_up
    rate, effective, share = calls / 8, joined / 8, served / calls
    return Problem(
        story="""
            In an eight-hour day, <<calls>> people ring a tax helpline. Of these, <<engaged>> get
            the engaged tone. Another <<put_off>> are told how long the line is and ring off at
            once. A further <<gave_up>> hold for a while and then ring off. The rest are served.
        """,
        questions=[
            Count(
                "How many callers reneged?",
                gave_up,
                unit="callers",
                slips={
                    "Those callers balked: they never joined the line.": put_off,
                    "Those callers were blocked: they had no choice.": engaged,
                    "Count only those who joined the line before leaving it.": put_off + gave_up,
                },
            ),
            Numeric(
                "What was the effective arrival rate, per hour?",
                effective,
                unit="calls per hour",
                slips={
                    "That is λ, which includes those who never got in.": rate,
                    "Those who reneged did get in, so they count.": served / 8,
                    "Those who balked did not get in either.": (calls - engaged) / 8,
                },
            ),
            Probability(
                "What share of all the callers were served?",
                share,
                slips={"That share got in, but some of them gave up.": joined / calls},
            ),
        ],
        hint="Sort the three groups into blocked, balking and reneging. Which of them got in?",
        solution=r"""
            **(a)** The <<engaged>> were blocked and the <<put_off>> balked. The <<gave_up>> who
            joined the line and then left it reneged.

            **(b)** All but the first two groups got in, which makes <<joined>> callers. So
            $\lambda_{\text{eff}} = <<joined>>/8 = <<effective>>$ an hour, against
            $\lambda = <<rate>>$.

            **(c)** $<<served>>/<<calls>> = <<share>>$. A log kept by the agents would show only
            these <<served>> calls, and would understate the demand.
        """,
        values=locals(),
    )


@define("01-time-to-spare", "True or false: time to spare", "easy")
def time_to_spare() -> Problem:
    return Problem(
        story="""
            Parcels reach a labelling machine at an average of one every 5 seconds, and it labels
            each in exactly 4 seconds. Its designer says: "The machine is faster than the parcels,
            and perfectly regular. So no parcel will ever have to wait."
        """,
        questions=[
            Choice(
                "True or false, and why?",
                {
                    "True: the load is below 1.": (
                        "That stops the line from growing for ever. Does it stop one from forming?"
                    ),
                    "True: lines come from variable service, and this is constant.": (
                        "Service is only one source of variability. What is the other?"
                    ),
                    "False: parcels wait if any gap is under 4 seconds.": CORRECT,
                    "False: at a load of 0.8 some must wait, however they arrive.": (
                        "Try parcels that come exactly 5 seconds apart."
                    ),
                },
            )
        ],
        hint="Try gaps of 1 second and 9 seconds in turn.",
        solution="""
            False. We know only the *mean* gap. If gaps of 1 and 9 seconds alternate, every second
            parcel waits 3 seconds, though the load is still 0.8.

            The designer is right exactly when no gap is shorter than 4 seconds. Then each parcel
            has left before the next one comes. The gaps need not be equal for that, but they must
            not vary by much.
        """,
    )


@define(
    "01-ferry-booths",
    "Find the error: the ferry booths",
    "medium",
    gap=[20, 24, 30, 40],
    minutes=steps(1.5, 3, 0.5),
    booths=range(3, 7),
)
def ferry_booths(gap: int = 30, minutes: float = 2.5, booths: int = 4) -> Problem:
    rate, mu = 60 / gap, 1 / minutes
    claimed, load = rate / (booths * minutes), rate / (booths * mu)
    require(claimed < 0.9 and 1.05 < load < 2)
    return Problem(
        story=r"""
            At a ferry port, a car arrives every <<gap>> seconds on average. There are <<booths>>
            check-in booths, and a check-in takes <<minutes>> minutes on average. A planner writes:

            1. The arrival rate is $\lambda = 60/<<gap>> = <<rate>>$ a minute.
            2. The service rate is $\mu = <<minutes>>$ a minute.
            3. The load per booth is $\rho = \lambda/(<<booths>>\mu) = <<claimed:2>>$.
            4. That is below 1, so the booths can keep up.
        """,
        questions=[
            Choice(
                "Which is the first step that is wrong?",
                {
                    "Step 1": "A rate is one over the mean gap, and a minute has 60 seconds.",
                    "Step 2": CORRECT,
                    "Step 3": "That is the right formula for several servers. Check its inputs.",
                    "Step 4": "That would follow, if the load were right.",
                },
            ),
            Numeric(
                "What is the load per booth?",
                load,
                slips={
                    "That is the planner's figure, with a time in place of a rate.": claimed,
                    "That is the load on all the booths together.": load * booths,
                },
            ),
        ],
        hint="If check-ins took longer, should the load go up or down? What does the planner's do?",
        solution=r"""
            **(a)** Step 2 uses a mean time as a rate. A booth finishes
            $\mu = 1/<<minutes>> = <<mu>>$ cars a minute.

            **(b)** $\rho = \lambda E[S]/c = <<rate>> \times <<minutes>>/<<booths>> = <<load>>$.
            That is above 1, so the line will grow for as long as cars keep coming.
        """,
        values=locals(),
    )


def _mean_wait(arrivals: list[int], lengths: list[int], order: list[int]) -> float:
    """For a server that starts at time 0 and is never idle."""
    starts = accumulate((lengths[job] for job in order[:-1]), initial=0)
    return sum(start - arrivals[job] for job, start in zip(order, starts, strict=True)) / len(order)


@define(
    "01-laser-cutter",
    "Three orders of service",
    "medium",
    first=range(4, 8),
    second=range(8, 13),
    third=range(1, 4),
    fourth=range(4, 8),
)
def laser_cutter(first: int = 5, second: int = 9, third: int = 2, fourth: int = 6) -> Problem:
    arrivals, lengths = [0, 1, 2, 3], [first, second, third, fourth]
    fifo, lifo, spt = (
        _mean_wait(arrivals, lengths, order) for order in ([0, 1, 2, 3], [0, 3, 2, 1], [0, 2, 3, 1])
    )
    total = sum(lengths)
    in_turn = list(accumulate([first, second, third]))
    newest = list(accumulate([first, fourth, third]))
    shortest = list(accumulate([first, third, fourth]))
    stay = "That is the mean stay. Leave out the cutting times."
    return Problem(
        story="""
            Jobs A, B, C and D reach an idle laser cutter at minutes 0, 1, 2 and 3. They need
            <<first>>, <<second>>, <<third>> and <<fourth>> minutes. A job that has been started is
            always finished. Find the mean wait in line of the four jobs under each discipline.
        """,
        questions=[
            Numeric("FIFO", fifo, unit="minutes", slips={stay: fifo + total / 4}),
            Numeric("LIFO", lifo, unit="minutes", slips={stay: lifo + total / 4}),
            Numeric(
                "SPT",
                spt,
                unit="minutes",
                slips={
                    stay: spt + total / 4,
                    "That is the mean starting time. A wait begins on arrival.": spt + 1.5,
                },
            ),
        ],
        hint="A starts at once under every rule. By the time it ends, the other three are waiting.",
        solution="""
            A wait is the starting time less the arrival time. The arrival times add up to 6, so add
            the starting times, take away 6, and divide by 4.

            | Rule | Order | Starting times | Mean wait |
            |---|---|---|---|
            | FIFO | A, B, C, D | 0, <<in_turn[0]>>, <<in_turn[1]>>, <<in_turn[2]>> | <<fifo>> |
            | LIFO | A, D, C, B | 0, <<newest[0]>>, <<newest[1]>>, <<newest[2]>> | <<lifo>> |
            | SPT | A, C, D, B | 0, <<shortest[0]>>, <<shortest[1]>>, <<shortest[2]>> | <<spt>> |

            The cutter finishes at minute <<total>> whatever the order. LIFO beats FIFO here only by
            luck, as the long job happened to come early. SPT wins by design.
        """,
        values=locals(),
    )


@define("01-trays", "A tray at a time", "medium")
def trays() -> Problem:
    symbols = {"b": range(2, 12), "s": (1, 2), "g": (25, 40)}
    return Problem(
        story="""
            A laboratory's analyser tests one sample at a time, in exactly $s$ minutes. Samples are
            brought in trays of $b$, one tray every $g$ minutes exactly, where $g > bs$.
        """,
        questions=[
            Formula(
                "What is the analyser's load?",
                "b s/g",
                symbols=symbols,
                slips={"The customers are the samples, and each tray brings b of them.": "s/g"},
            ),
            Formula(
                "What is a sample's mean wait in line?",
                "(b - 1) s/2",
                symbols=symbols,
                slips={
                    "That is the mean stay. The first sample does not wait.": "(b + 1) s/2",
                    "That is the wait of the last sample in the tray.": "(b - 1) s",
                },
            ),
        ],
        hint="Each tray finds the analyser idle. List the waits of its samples.",
        solution=r"""
            **(a)** Samples come at the rate $\lambda = b/g$, so $\rho = \lambda s = bs/g$.

            **(b)** A tray is finished before the next comes. Its samples wait
            $0, s, 2s, \dots, (b - 1)s$, and the mean of these is $(b - 1)s/2$.

            Nothing here is random, and the answer does not depend on the load. Uneven arrivals make
            a line even when they are perfectly predictable. Trays of half the size, brought twice
            as often, would remove more than half of the wait.
        """,
    )


@define(
    "01-late-start",
    "A late start",
    "hard",
    slot=[15, 20, 30],
    spare=range(2, 6),
    late=range(17, 44, 2),
)
def late_start(slot: int = 20, spare: int = 2, late: int = 25) -> Problem:
    require(late % spare != 0 and late > 4 * spare)
    service = slot - spare
    delayed = math.ceil(late / spare)
    last = late - (delayed - 1) * spare
    total = delayed * (late + last) / 2
    return Problem(
        story="""
            A dentist has a long list of patients, booked one every <<slot>> minutes from nine
            o'clock. All are punctual, and each takes exactly <<service>> minutes. Today she starts
            <<late>> minutes late.
        """,
        questions=[
            Count(
                "How many patients have to wait?",
                delayed,
                unit="patients",
                slips={"The next patient still has a short wait. Round up.": delayed - 1},
            ),
            Numeric(
                "How long do they wait in all?",
                total,
                unit="minutes",
                slips={"Each waits a little less than the one before.": delayed * late},
            ),
            Formula(
                """
                Let her be $d$ minutes late, with $x$ to spare in each slot, where $d$ is a multiple
                of $x$. Find the total wait.
                """,
                "d (d + x)/(2 x)",
                symbols={"x": range(2, 6), "d": range(60, 301, 60)},
                slips={"You have left out the first patient, who waits d.": "d (d - x)/(2 x)"},
            ),
        ],
        hint="Use the rule for the next wait, starting from a first wait of <<late>> minutes.",
        solution=r"""
            **(a)** Each wait is $<<slot>> - <<service>> = <<spare>>$ minutes shorter than the one
            before, until it reaches zero. The waits run from <<late>> down to <<last>>, and there
            are <<delayed>> of them.

            **(b)** They are evenly spaced, so their sum is
            $<<delayed>> \times (<<late>> + <<last>>)/2 = <<total>>$ minutes.

            **(c)** There are $d/x$ waits, from $d$ down to $x$, with the sum

            $$\frac{d}{x} \cdot \frac{d + x}{2}.$$

            This is about $d^2/(2x)$. Twice the upset does four times the harm, and half the spare
            time doubles it. Both effects will return in the formulas for random queues.
        """,
        values=locals(),
    )


@define("01-shortest-first", "Why the shortest should go first", "hard")
def shortest_first() -> Problem:
    return Problem(
        story="""
            When a print shop opens, $n$ jobs of known lengths are waiting for its one press. No
            more will come.
        """,
        questions=[
            Open("Prove that no order gives a smaller total wait than SPT.", points=2),
            Open(
                """
                Now let jobs keep coming all day. Give two reasons why a real shop might not use
                SPT.
                """
            ),
        ],
        hint="Suppose that a job comes just before a shorter one. Whose waits change if they swap?",
        solution="""
            **(a)** In any order other than shortest first, some job of length $u$ comes just before
            one of length $v < u$. Swap them. The jobs before the pair are not affected, and nor are
            those after it, since the pair takes $u + v$ either way. The short job now waits $u$
            less and the long one $v$ more, so the total falls by $u - v > 0$.

            So no such order is the best. There are only finitely many orders, so a best one exists,
            and it must be SPT. Jobs of equal length can go in either order.

            **(b)** A long job can be overtaken again and again, so its wait may be far worse than
            under FIFO. The lengths may not be known beforehand, and customers who are asked have a
            reason to understate them. Some jobs are more urgent than others. And people who can see
            the line resent being overtaken. Any two of these will do.
        """,
    )
