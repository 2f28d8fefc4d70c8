"""Exercises on time averages, Little's law and stability."""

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


@define("03-ward", "The ward", "easy", weekly=range(28, 64, 7), beds=range(18, 37, 3))
def ward(weekly: int = 42, beds: int = 27) -> Problem:
    daily = weekly / 7
    stay = beds / daily
    require(stay > 2.5)
    after = daily * (stay - 0.5)
    return Problem(
        story="""
            A surgical ward admits <<weekly>> patients a week. Over a year, <<beds>> of its beds are
            occupied on average.
        """,
        questions=[
            Numeric(
                "How long does a patient stay, on average?",
                stay,
                unit="days",
                slips={"Divide the number by the rate, not the rate by the number.": 1 / stay},
            ),
            Numeric(
                "A quicker discharge routine cuts the mean stay by half a day. How many beds are "
                "then occupied, on average?",
                after,
                unit="beds",
                slips={"That is the number of beds freed.": daily / 2},
                follows=["<<daily>> * (a - 0.5)"],
            ),
        ],
        hint="Which two of the three quantities in Little's law do you have?",
        solution=r"""
            **(a)** The ward admits $\lambda = <<daily>>$ patients a day, so
            $W = L/\lambda = <<beds>>/<<daily>> = <<stay>>$ days.

            **(b)** The admissions are as before, so
            $L = <<daily>> \times (<<stay>> - 0.5) = <<after>>$. We needed to know nothing about how
            the stays vary, or whether admissions are planned.
        """,
        values=locals(),
    )


@define(
    "03-cranes",
    "Cranes on the quay",
    "easy",
    rate=range(40, 91, 10),
    minutes=[3, 4, 5, 6],
    cranes=range(7, 13),
)
def cranes(rate: int = 60, minutes: int = 5, cranes: int = 8) -> Problem:
    load = rate * minutes / 60
    rho = load / cranes
    require(0.4 < rho < 0.9)
    fewest = math.floor(load) + 1
    return Problem(
        story="""
            Lorries reach a container terminal at irregular times, <<rate>> an hour on average, and
            form one line for <<cranes>> cranes. Loading takes <<minutes>> minutes on average. No
            lorry leaves without its load.
        """,
        questions=[
            Numeric(
                "How many cranes are busy, on average?",
                load,
                unit="cranes",
                slips={"That is the share of time that one crane is busy.": rho},
            ),
            Probability(
                "What is their utilization?",
                rho,
                slips={"That is the share of time that a crane is idle.": 1 - rho},
            ),
            Count(
                "What is the smallest number of cranes for which the line is stable?",
                fewest,
                unit="cranes",
                slips={"The cranes must be strictly more than the offered load.": fewest - 1},
            ),
        ],
        hint="Draw a box round the cranes alone.",
        solution=r"""
            **(a)** By Little's law for the cranes, the mean number busy is the offered load,
            $a = <<rate>> \times <<minutes>>/60 = <<load>>$ erlangs.

            **(b)** $\rho = a/c = <<load>>/<<cranes>> = <<rho>>$.

            **(c)** Stability needs $c > <<load>>$, so <<fewest>> cranes. That promises only that
            the line will not grow for ever. It may still be long.
        """,
        values=locals(),
    )


@define("03-cheese-cellar", "True or false: the cheese cellar", "easy")
def cheese_cellar() -> Problem:
    return Problem(
        story="""
            A dairy puts 50 cheeses into its cellar every Monday. Buyers pick out whichever they
            like, so some leave young and some old, but all leave in the end. Over the years the
            cellar has held 1,000 on average. The owner says: "So a cheese spends 20 weeks here, on
            average."
        """,
        questions=[
            Choice(
                "True or false, and why?",
                {
                    "True: Little's law needs only the long-run averages.": CORRECT,
                    "False: Little's law needs Poisson arrivals.": (
                        "That is a condition of PASTA. Where would the proof by areas use it?"
                    ),
                    "False: Little's law needs first in, first out.": (
                        "Each cheese adds its own stay to the area, whenever the others leave."
                    ),
                    "False: Little's law needs servers, and a cellar has none.": (
                        "The law holds for any box that things enter and leave."
                    ),
                },
            )
        ],
        hint="Let each cheese pay a coin a week in rent, and total the rent in two ways.",
        solution="""
            True. The cellar collects 1,000 cheese-weeks of rent a week, and takes in 50 cheeses a
            week. So each pays for $1000/50 = 20$ weeks on average. Batches, a timetable and the
            buyers' whims make no difference to the sum.

            It does not follow that most cheeses stay about 20 weeks. Nine in ten might go after 10
            weeks, and the tenth after 110.
        """,
    )


@define(
    "03-loading-bay",
    "An hour at the loading bay",
    "medium",
    second=range(4, 11, 2),
    third=range(12, 19, 2),
    first_job=range(14, 21, 2),
    second_job=range(9, 16, 2),
)
def loading_bay(
    second: int = 6, third: int = 14, first_job: int = 16, second_job: int = 11
) -> Problem:
    arrivals = [0, second, third, 50]
    leaves = [*accumulate([first_job, second_job, 8]), 60]
    stays = [end - start for start, end in zip(arrivals, leaves, strict=True)]
    area, busy = sum(stays), leaves[2] + 10
    waited = area - busy
    W, L, Lq, utilization = area / 4, area / 60, waited / 60, busy / 60
    cost = 45 * Lq
    return Problem(
        story="""
            A warehouse has one loading bay, which serves vans in order of arrival. In one hour,
            vans arrive at minutes 0, <<second>>, <<third>> and 50, and leave at minutes
            <<leaves[0]>>, <<leaves[1]>>, <<leaves[2]>> and 60.
        """,
        questions=[
            Numeric(
                "Find the mean time in the system, $W$.",
                W,
                unit="minutes",
                slips={"That is the mean wait in line. Include the loading.": waited / 4},
            ),
            Numeric(
                "Find the mean number in the system, $L$.",
                L,
                unit="vans",
                slips={"Average over the whole hour, idle time included.": area / busy},
            ),
            Probability(
                "Find the bay's utilization.",
                utilization,
                slips={"That is the share of the hour that it is idle.": 1 - utilization},
            ),
            Numeric(
                "A van in line costs 45 an hour. What did the waiting cost in this hour?",
                cost,
                slips={"That charges for the time spent loading as well.": 45 * L},
                follows=["45 * (b - c)"],
            ),
        ],
        hint="Draw the number present against time. The area under it is the sum of the stays.",
        solution=r"""
            **(a)** The stays are <<stays[0]>>, <<stays[1]>>, <<stays[2]>> and 10 minutes. They add
            up to <<area>>, so $W = <<area>>/4 = <<W>>$ minutes.

            **(b)** The same <<area>> is the area under the path, so $L = <<area>>/60 = <<L>>$.

            **(c)** The bay is empty only from minute <<leaves[2]>> to minute 50. Its utilization is
            $<<busy>>/60 = <<utilization>>$.

            **(d)** Of the <<area>> van-minutes, <<busy>> are loading and <<waited>> are waiting. So
            $L_q = <<waited>>/60$, and the cost is $45 L_q = <<cost>>$.
        """,
        values=locals(),
    )


@define(
    "03-help-desk",
    "Find the error: the help desk",
    "medium",
    rate=[12, 15, 20, 30],
    present=range(6, 11),
    minutes=range(8, 15, 2),
)
def help_desk(rate: int = 20, present: int = 7, minutes: int = 12) -> Problem:
    gap = 60 / rate
    W, busy = present * gap, minutes / gap
    require(busy < 4.8 and present > busy + 1)
    claimed, Wq, Lq = W - gap, W - minutes, present - busy
    return Problem(
        story=r"""
            A help desk has five technicians. It gets <<rate>> requests an hour, and each takes
            <<minutes>> minutes of work on average. The mean number of open requests, waiting or
            being worked on, is <<present>>. A report says:

            1. Requests come at a mean gap of $1/\lambda = <<gap>>$ minutes.
            2. By Little's law, a request is open for $W = <<present>> \times <<gap>> = <<W>>$
               minutes.
            3. Its wait before work starts is $W_q = W - 1/\lambda = <<claimed>>$ minutes.
            4. So the mean number waiting is $L_q = <<claimed>>/<<gap>>$, one fewer than are open.
        """,
        questions=[
            Choice(
                "Which is the first step that is wrong?",
                {
                    "Step 1": "The mean gap is one over the rate.",
                    "Step 2": "That is W = L/λ, which holds for any number of servers.",
                    "Step 3": CORRECT,
                    "Step 4": "That is Little's law for the line, fed with the step before.",
                },
            ),
            Numeric(
                "What is the mean wait?",
                Wq,
                unit="minutes",
                slips={
                    "That is the report's figure. Take away the mean service time.": claimed,
                    "A request has one technician, so do not divide its service by five.": (
                        W - minutes / 5
                    ),
                },
            ),
            Numeric(
                "What is the mean number waiting?",
                Lq,
                unit="requests",
                slips={"On average, more than one request is being worked on.": present - 1},
            ),
        ],
        hint="A request is open for its wait, and for what else?",
        solution=r"""
            **(a)** Step 3. A stay is a wait plus a *service*, so $W_q = W - 1/\mu$.

            **(b)** $W_q = <<W>> - <<minutes>> = <<Wq>>$ minutes.

            **(c)** $L_q = \lambda W_q = <<Wq>>/<<gap>> = <<Lq>>$. As a check, the offered load is
            $<<minutes>>/<<gap>> = <<busy>>$ erlangs, and $<<Lq>> + <<busy>> = <<present>>$.
        """,
        values=locals(),
    )


@define(
    "03-morning-rush",
    "The morning rush",
    "medium",
    peak=range(720, 901, 60),
    calm=range(300, 541, 60),
    hours=steps(1, 2.5, 0.5),
)
def morning_rush(peak: int = 780, calm: int = 480, hours: float = 2) -> Problem:
    growth, fall = peak - 600, 600 - calm
    longest = growth * hours
    clearing = longest / fall
    area = longest * (hours + clearing) / 2
    return Problem(
        story="""
            An airport has four security lanes, and each can screen 150 passengers an hour. The day
            starts with no line. Passengers come at <<peak>> an hour for <<hours>> h, and then at
            <<calm>> an hour for the rest of the day. With so many, you may ignore chance and treat
            them as a steady flow.
        """,
        questions=[
            Numeric(
                "How long is the line at its longest?",
                longest,
                unit="passengers",
                slips={"There are four lanes, so subtract cμ.": (peak - 150) * hours},
            ),
            Numeric(
                "How long after the rush ends is the line gone?",
                clearing,
                unit="hours",
                slips={"Passengers keep coming while the line is cleared.": longest / 600},
            ),
            Numeric(
                "Waiting is valued at 10 an hour for each passenger. What does the line cost?",
                10 * area,
                slips={
                    "That is the rush alone. People wait after it too.": 5 * longest * hours,
                    "The line is not at its longest all the time.": 20 * area,
                },
                follows=["10 * a * (<<hours>> + b)/2"],
            ),
        ],
        hint="Sketch the length of the line against time. What does the area under it measure?",
        solution=r"""
            **(a)** The lanes can screen $c\mu = 600$ an hour, so the line grows by
            $<<peak>> - 600 = <<growth>>$ an hour, and reaches <<longest>>.

            **(b)** It then shrinks by $600 - <<calm>> = <<fall>>$ an hour, and lasts
            $<<longest>>/<<fall>> = <<clearing>>$ h more.

            **(c)** The total wait is the area of a triangle,

            $$\tfrac12 \times <<longest>> \times (<<hours>> + <<clearing>>) = <<area>>$$

            passenger-hours, and the cost is ten times that. A rush twice as long would double both
            the height and the base, and cost four times as much.
        """,
        values=locals(),
    )


@define("03-load-test", "The load test", "hard")
def load_test() -> Problem:
    return Problem(
        story="""
            A web server is tested with $m$ robot users. Each sends a request, waits for the reply,
            pauses for a mean time $z$, and then sends another. The test reports a throughput of $x$
            requests a second. Nothing is known about the laws of the times.
        """,
        questions=[
            Formula(
                "Find the mean time $W$ from a request to its reply.",
                "m/x - z",
                symbols={"m": range(40, 90), "x": (2, 5), "z": (2, 6)},
                slips={"That is a whole cycle. Not all m users are waiting for replies.": "m/x"},
                points=2,
            ),
            Formula(
                """
                The server has one processor, and a request needs a mean time $s$ on it. What lower
                bound does that put on $W$, when $m$ is large?
                """,
                "m s - z",
                symbols={"m": range(40, 90), "s": (0.2, 0.5), "z": (2, 6)},
                slips={
                    "That bound holds, but there is a far better one when m is large.": "s",
                    "That bounds the whole cycle, with the pause.": "m s",
                },
            ),
        ],
        hint="Draw one box round the server and another round the pausing users.",
        solution=r"""
            **(a)** Users pass through both boxes at the rate $x$. By Little's law, the server holds
            $xW$ of them on average, and $xz$ are pausing. Every user is in one box or the other, so
            $m = xW + xz$, and

            $$W = \frac{m}{x} - z.$$

            **(b)** A third box, round the processor, shows that its utilization is $xs$. That is at
            most 1, so $1/x \ge s$ and $W \ge ms - z$. Once the processor is nearly always busy,
            each extra user adds about $s$ to everybody's response time, and nothing to the
            throughput.
        """,
    )


@define("03-one-ambulance", "One ambulance", "hard")
def one_ambulance() -> Problem:
    return Problem(
        story=r"""
            A village has one ambulance. Calls come as a Poisson stream of rate $\lambda$, and a
            call-out lasts a mean time $1/\mu$, with any law. A call that comes while the ambulance
            is out is passed to the next town. Write $a = \lambda/\mu$.
        """,
        questions=[
            Formula(
                "What share of the calls are passed on?",
                "a/(1 + a)",
                symbols={"lambda": (0.5, 2), "mu": (1, 3), "a": "lambda/mu"},
                slips={
                    "That would be the utilization if the ambulance took every call.": "a",
                    "That is the share that it takes.": "1/(1 + a)",
                },
                points=2,
            ),
            Open(
                """
                Which step of your argument needs Poisson calls? Give an example, with calls that
                are not Poisson, in which your formula fails.
                """,
                points=2,
            ),
        ],
        hint="Call the share $b$. Find the utilization in terms of $b$ in two ways.",
        solution=r"""
            **(a)** If a share $b$ is passed on, the ambulance takes calls at the rate
            $\lambda_{\text{eff}} = \lambda(1 - b)$. By Little's law it is out for a share
            $\lambda_{\text{eff}}/\mu = a(1 - b)$ of the time. By PASTA, that is also the share of
            calls that find it out. So $b = a(1 - b)$, and

            $$b = \frac{a}{1 + a}.$$

            **(b)** Little's law holds for any calls, but PASTA does not. Let calls come exactly an
            hour apart, and let each take half an hour. Then $a = 1/2$, and the formula gives $1/3$.
            In fact no call is passed on, although the ambulance is out half of the time.
        """,
    )
