"""Exercises on the laws of the wait and the stay in M/M/1."""

import math

from qtheory import MM1
from qtheory.exercises import (
    CORRECT,
    Choice,
    Formula,
    Numeric,
    Open,
    Probability,
    Problem,
    define,
    require,
    steps,
)


@define(
    "06-weighbridge",
    "The weighbridge",
    "easy",
    rate=range(8, 17),
    minutes=steps(2.5, 4, 0.5),
    limit=(10, 15, 20),
)
def weighbridge(rate: int = 14, minutes: float = 3, limit: int = 15) -> Problem:
    rho = rate * minutes / 60
    require(0.55 < rho < 0.88)
    bridge = MM1(arrival_rate=rate / 60, service_rate=1 / minutes)
    W, stays, waits = bridge.W, bridge.sojourn.sf(limit), bridge.wait.sf(limit)
    return Problem(
        story="""
            Lorries reach a quarry's weighbridge as a Poisson stream of <<rate>> an hour. Weighing
            and paperwork take an exponential time with a mean of <<minutes>> minutes, and lorries
            are taken in order.
        """,
        questions=[
            Probability(
                "What share of the lorries are held up for more than <<limit>> minutes in all?",
                stays,
                slips={
                    "That is the tail of the service alone.": math.exp(-limit / minutes),
                    "That is the tail of the wait. The question includes the weighing.": waits,
                },
            ),
            Probability(
                "What share wait in line for more than <<limit>> minutes?",
                waits,
                slips={"That is the tail of the stay. Some lorries do not wait at all.": stays},
            ),
        ],
        hint=r"Both tails fall at the rate $\mu - \lambda = 1/W$. They start at different heights.",
        solution=r"""
            The utilization is $\rho = <<rho>>$, so $W = <<minutes>>/(1 - \rho) = <<W>>$ minutes.

            **(a)** The stay is exponential: $P(T > <<limit>>) = e^{-<<limit>>/<<W>>} = <<stays>>$.

            **(b)** Only a share $\rho$ wait, and their wait has the law of the stay. So the answer
            is $\rho$ times the last one, <<waits>>.
        """,
        values=locals(),
    )


@define("06-above-average", "True or false: above average", "easy")
def above_average() -> Problem:
    return Problem(
        story="""
            A town hall's enquiry desk works as an M/M/1 queue, first come first served. Its annual
            report says: "The mean visit lasts 12 minutes, so half of our visitors are done within
            12 minutes."
        """,
        questions=[
            Choice(
                "True or false, and why?",
                {
                    "True: that is what a mean is.": "That is what a median is.",
                    "False: fewer than half are, since long lines catch many visitors.": (
                        "A few very long stays pull the mean up. Which side of it are most on?"
                    ),
                    "False: well over half are, since the law has a long right tail.": CORRECT,
                    "It depends on the utilization.": "Write P(T > W) out. What is left of ρ?",
                },
            ),
            Numeric(
                "Within what time are half of the visitors done?",
                12 * math.log(2),
                unit="minutes",
                slips={"The median of an exponential law is not half of its mean.": 6},
            ),
        ],
        hint="The stay is exponential.",
        solution=r"""
            **(a)** False. $P(T \le W) = 1 - e^{-1}$, which is 63% at every utilization.

            **(b)** Solve $e^{-t/12} = 1/2$, to get $t = 12 \ln 2 = 8.32$ minutes.
        """,
    )


@define(
    "06-latency-budget",
    "A latency budget",
    "medium",
    service=range(4, 13),
    budget=(100, 120, 150, 200),
)
def latency_budget(service: int = 8, budget: int = 100) -> Problem:
    mu = 1000 / service
    spare = 1000 * math.log(100) / budget
    rate = mu - spare
    rho = rate / mu
    require(rho > 0.4)
    return Problem(
        story="""
            A database answers queries one at a time, in order. A query takes an exponential time
            with a mean of <<service>> ms. Its owners have promised that 99% of queries will be
            answered within <<budget>> ms of arriving.
        """,
        questions=[
            Numeric(
                "What is the highest Poisson rate of queries at which the promise holds?",
                rate,
                unit="queries per second",
                slips={
                    "That keeps the mean within the budget, not the 99th percentile.": mu
                    - 1000 / budget,
                    "That is the spare capacity that is needed.": spare,
                },
                points=2,
            )
        ],
        hint=r"Set $P(T > t) = 0.01$ and solve for $\mu - \lambda$.",
        solution=r"""
            We need $e^{-(\mu - \lambda)t} \le 0.01$ at $t = <<budget>>$ ms, so the spare capacity
            must be at least $\ln(100)/t = <<spare>>$ a second. With $\mu = <<mu>>$ a second, that
            leaves $\lambda = <<rate>>$, a utilization of <<rho:2%>>.

            The promise asks for a fixed amount of spare capacity, not a fixed share. A faster
            database can keep it at a higher utilization.
        """,
        values=locals(),
    )


@define(
    "06-runway",
    "Find the error: the holding pattern",
    "medium",
    rate=range(16, 25),
    limit=(15, 20, 25),
)
def runway(rate: int = 18, limit: int = 15) -> Problem:
    strip = MM1(arrival_rate=rate / 60, service_rate=0.5)
    rho, Wq, W = strip.utilization, strip.Wq, strip.W
    claimed, right = math.exp(-limit / Wq), strip.wait.sf(limit)
    return Problem(
        story=r"""
            Aircraft reach a small airport as a Poisson stream of <<rate>> an hour, and each needs
            the runway for an exponential time with a mean of 2 minutes. They land in order. A
            planner estimates how many have to circle for more than <<limit>> minutes.

            1. The utilization is $\rho = <<rho>>$.
            2. The mean wait is $W_q = 2\rho/(1 - \rho) = <<Wq>>$ minutes.
            3. Times in M/M/1 are exponential, so $P(T_q > t) = e^{-t/W_q}$.
            4. With $t = <<limit>>$ that is <<claimed:3>>.
        """,
        questions=[
            Choice(
                "Which step is the first to go wrong?",
                {
                    "Step 1": "The rate times the mean service time is as stated.",
                    "Step 2": "That is the M/M/1 mean wait.",
                    "Step 3": CORRECT,
                    "Step 4": "The arithmetic follows from step 3.",
                },
            ),
            Probability(
                "What is the right share?",
                right,
                slips={
                    "That is the planner's figure.": claimed,
                    "That is the share among the aircraft that do circle.": right / rho,
                },
            ),
        ],
        hint="What does step 3 give for the share of aircraft that wait at all?",
        solution=r"""
            Step 3 would have every aircraft wait. The stay is exponential, but the wait has an atom
            at zero. Those who do wait make up for it, with a mean of $W = <<W>>$ minutes, so

            $$P(T_q > <<limit>>) = \rho\,e^{-<<limit>>/W} = <<right:3>>.$$

            The planner has the right mean and too thin a tail. The error is on the unsafe side for
            anyone deciding how much fuel to carry.
        """,
        values=locals(),
    )


@define("06-spread-of-the-wait", "The spread of the wait", "medium")
def spread_of_the_wait() -> Problem:
    symbols = {"rho": (0.2, 0.8), "mu": (1, 3), "lambda": "rho mu"}
    return Problem(
        story=r"""
            The wait in M/M/1 is zero with probability $1 - \rho$, and otherwise exponential with
            rate $\mu(1 - \rho)$.
        """,
        questions=[
            Formula(
                "What is its second moment, $E[T_q^2]$?",
                "2 rho/(mu (1 - rho))^2",
                symbols=symbols,
                slips={
                    "That is for those who wait. Weight it by their share.": "2/(mu (1 - rho))^2",
                    "An exponential's E[X²] is twice its squared mean.": "rho/(mu (1 - rho))^2",
                },
            ),
            Formula(
                "What is its variance?",
                "rho (2 - rho)/(mu (1 - rho))^2",
                symbols=symbols,
                slips={"That would hold if the wait were exponential.": "(rho/(mu (1 - rho)))^2"},
            ),
        ],
        hint="Moments of a mixture are mixtures of the moments. Variances are not.",
        solution=r"""
            Write $\theta = \mu(1 - \rho)$. The atom adds nothing to any moment, so
            $E[T_q] = \rho/\theta$ and $E[T_q^2] = 2\rho/\theta^2$. Then

            $$\operatorname{Var}(T_q) = \frac{2\rho - \rho^2}{\theta^2}
            = \frac{\rho(2 - \rho)}{\mu^2(1 - \rho)^2}.$$

            As a check, the stay is the wait plus an independent service, so its variance should be
            this plus $1/\mu^2$. The sum is $1/\theta^2$, as it must be for an exponential law.
        """,
    )


@define("06-left-behind", "Who is left behind", "hard")
def left_behind() -> Problem:
    return Problem(
        story=r"""
            A ferry ticket office is an M/M/1 queue, first in, first out. A traveller leaves the
            window after a stay $T$, and looks back at the people still there.
        """,
        questions=[
            Formula(
                "What is the chance that she sees exactly $n$?",
                "(1 - rho) rho^n",
                symbols={"rho": (0.3, 0.8), "n": range(6)},
                slips={"That is the chance of n or more.": "rho^n"},
            ),
            Open(
                """
                Derive that from the law of $T$. Then explain why the argument fails under LIFO,
                although the answer stays the same.
                """,
                points=2,
            ),
        ],
        hint="Everyone whom she leaves behind arrived during her stay.",
        solution=r"""
            Under FIFO, those left behind are exactly those who arrived during her stay, and they
            had no effect on its length. So race two exponential clocks: arrivals at rate $\lambda$,
            and the end of her stay at rate $\mu - \lambda$. An arrival wins with probability
            $\lambda/\mu = \rho$, and then the race starts afresh. She leaves $n$ behind if
            arrivals win $n$ times and then lose, which has probability $\rho^n(1 - \rho)$.

            Under LIFO she may leave behind people who came before her, and later arrivals lengthen
            her stay, so both premises fail. But the number present moves in the same way under
            either order, and what departures leave behind depends only on that.
        """,
    )


@define("06-last-in", "Last in, first out", "hard", rate=range(5, 9), minutes=steps(5, 7, 0.5))
def last_in(rate: int = 8, minutes: float = 6) -> Problem:
    rho = rate * minutes / 60
    require(0.55 < rho < 0.9)
    next_up = 1 / (1 + rho)
    busy = minutes / (1 - rho)
    return Problem(
        story="""
            Forms land on a clerk's tray as a Poisson stream of <<rate>> an hour. Each takes an
            exponential time with a mean of <<minutes>> minutes. When she finishes one, she takes
            the top form, the newest. Yours arrives while she is busy.
        """,
        questions=[
            Probability(
                "What is the chance that yours is the next one she takes?",
                next_up,
                slips={
                    "That is the chance that another form comes first.": 1 - next_up,
                    "That is the chance of finding her idle.": 1 - rho,
                },
            ),
            Numeric(
                "How long can you expect your form to wait?",
                busy,
                unit="minutes",
                slips={
                    "That is only the rest of the current form.": minutes,
                    "That is Wq, which includes the forms that find her idle.": rho * busy,
                },
                points=2,
            ),
        ],
        hint="""
            The forms under yours do not matter. Let $m$ be your mean wait, and condition on whether
            the next event is an arrival or a completion.
        """,
        solution=r"""
            **(a)** She must finish before the next arrival, which has probability
            $\mu/(\lambda + \mu) = 1/(1 + \rho) = <<next_up>>$.

            **(b)** You wait until the number present first falls by one. The next event takes
            $1/(\lambda + \mu)$ on average. If it is an arrival, the number must now fall by one
            twice. So

            $$m = \frac{1}{\lambda + \mu} + \frac{\lambda}{\lambda + \mu}\,2m,
            \qquad m = \frac{1}{\mu - \lambda} = <<busy>> \text{ minutes}.$$

            (This takes for granted that $m$ is finite, which holds for $\rho < 1$.) It is the same
            mean as under FIFO. Most forms are taken next, so the others must wait a long time.
        """,
        values=locals(),
    )
