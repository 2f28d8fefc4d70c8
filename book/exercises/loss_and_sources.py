"""Exercises on unlimited servers, loss systems and finite sources."""

import math

from qtheory import FiniteSource, Poisson, erlang_b, erlang_c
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


@define(
    "09-sculpture-park", "The sculpture park", "easy", rate=range(3, 9), minutes=range(20, 46, 5)
)
def sculpture_park(rate: int = 6, minutes: int = 25) -> Problem:
    a = rate * minutes / 60
    present = Poisson(a)
    sd, few, many = math.sqrt(a), present.cdf(2), present.sf(2)
    return Problem(
        story="""
            On winter days, visitors enter a sculpture park as a Poisson stream of <<rate>> an hour.
            Each wanders alone for an exponential time with a mean of <<minutes>> minutes.
        """,
        questions=[
            Numeric(
                "What is the standard deviation of the number in the park?",
                sd,
                unit="visitors",
                slips={"That is the mean, and also the variance.": a},
            ),
            Probability(
                "For what share of the time are more than two visitors there?",
                many,
                slips={"That includes exactly two.": present.sf(1)},
            ),
        ],
        hint="Nobody waits, so every visitor has a server.",
        solution=r"""
            This is M/M/∞, so the number is Poisson with mean
            $a = <<rate>> \times <<minutes>>/60 = <<a>>$.

            **(a)** Its variance is also $a$, so the standard deviation is $\sqrt{a} = <<sd>>$.

            **(b)** Two or fewer are there with probability $e^{-a}(1 + a + a^2/2) = <<few>>$, which
            leaves <<many>>.
        """,
        values=locals(),
    )


@define(
    "09-licence-seats",
    "Floating licences",
    "easy",
    rate=steps(1, 3, 0.5),
    minutes=(40, 45, 50, 60, 75),
    percent=(2, 5),
)
def licence_seats(rate: float = 2, minutes: int = 75, percent: int = 5) -> Problem:
    a = rate * minutes / 60
    require(1.4 < a < 2.9)
    losses = [1.0]
    while losses[-1] > percent / 100:
        losses.append(erlang_b(a, len(losses)))
    needed = len(losses) - 1
    require(needed > 3)
    table = "\n".join(f"| {seats} | {loss:.4f} |" for seats, loss in enumerate(losses))
    return Problem(
        story="""
            A large firm has three licences for a design program. Engineers try to start it as a
            Poisson stream of <<rate>> an hour, and use it for <<minutes>> minutes on average. One
            who finds every licence in use does the job another way.
        """,
        questions=[
            Probability(
                "What share of attempts fail?",
                losses[3],
                slips={
                    "That is Erlang C, but nobody waits here.": erlang_c(a, 3),
                    "That is the Poisson tail, which keeps the lost users.": Poisson(a).sf(2),
                },
            ),
            Count(
                "How many licences would bring that to <<percent>>% or less?",
                needed,
                unit="licences",
                slips={"With that many, the loss is still above the target.": needed - 1},
            ),
        ],
        hint="Run the recursion from $B_0 = 1$, and keep going until you meet the target.",
        solution=r"""
            The offered load is $a = <<a>>$. Apply $B_c = aB_{c-1}/(c + aB_{c-1})$ repeatedly.

            | Licences, $c$ | Share lost, $B_c$ |
            |---|---|
            <<table>>

            **(a)** Three licences lose a share <<losses[3]>>.

            **(b)** The first row to meet the target has <<needed>>.
        """,
        values=locals(),
    )


@define("09-half-the-time", "True or false: busy half of the time", "easy")
def half_the_time() -> Problem:
    return Problem(
        story="""
            Two students share one microscope. Each works at her bench for an exponential time, and
            then needs the microscope for an exponential time, waiting if she must. The two
            students have the same mean time at the bench, and the same mean time at the microscope.
            Over a term the microscope is in use for exactly half of the time.
            One of them says: "So half of the times that I want it, I have to wait."
        """,
        questions=[
            Choice(
                "True or false, and why?",
                {
                    "True: arrivals see time averages.": (
                        "Poisson arrivals do. Does the rate of requests here depend on the state?"
                    ),
                    "True: all the times are exponential.": (
                        "That makes it a birth-death process, but not one with Poisson arrivals."
                    ),
                    "False: she waits less often, as some of that use is her own.": CORRECT,
                    "False: she waits more often, as requests bunch in busy spells.": (
                        "While the microscope is in use, fewer students can ask for it."
                    ),
                },
            )
        ],
        hint="Can she arrive while she herself is at the microscope?",
        solution=r"""
            False. The weights of 0, 1 and 2 at the microscope are $1$, $2r$ and $2r^2$. It is idle
            for half of the time, so $2r + 2r^2 = 1$ and $r = (\sqrt{3} - 1)/2$.

            By the arrival theorem she finds it as it would be with her colleague alone, in use with
            probability $r/(1 + r) = 2 - \sqrt{3}$. She waits on 27% of her visits.
        """,
    )


@define(
    "09-haul-trucks",
    "Trucks at the quarry",
    "medium",
    trucks=(3, 4, 5),
    loading=(4, 5, 6),
    away=range(12, 25, 2),
)
def haul_trucks(trucks: int = 4, loading: int = 5, away: int = 20) -> Problem:
    pit = FiniteSource(
        arrival_rate=1 / away, service_rate=1 / loading, servers=1, population=trucks
    )
    require(pit.utilization < 0.9)
    r, idle, loads = loading / away, pit.number.pmf(0), 60 * pit.throughput
    weights = ", ".join(f"{pit.number.pmf(n) / idle:.4g}" for n in range(trucks + 1))
    return Problem(
        story="""
            One excavator loads a fleet of <<trucks>> trucks, in an exponential time with a mean of
            <<loading>> minutes. A loaded truck is away for <<away>> minutes on average, and then
            joins the line at the excavator again.
        """,
        questions=[
            Numeric(
                "How many loads leave the quarry an hour?",
                loads,
                unit="loads per hour",
                slips={
                    "That supposes that no truck ever waits.": 60 * trucks / (away + loading),
                    "That supposes that the excavator never rests.": 60 / loading,
                },
            ),
            Numeric(
                "How long does a truck wait before its loading starts, on average?",
                pit.Wq,
                unit="minutes",
                slips={
                    "That includes the loading.": pit.W,
                    "An arriving truck finds fewer than the time average, L.": pit.L * loading,
                },
                follows=["60*<<trucks>>/a - <<away>> - <<loading>>"],
            ),
        ],
        hint=r"The cuts give $p_{n+1} = (M - n)\,r\,p_n$. Find $p_0$ first.",
        solution=r"""
            The trucks are the sources, with $r = <<loading>>/<<away>> = <<r>>$. Only the mean
            of the time away matters. The weights of states 0 to <<trucks>> are <<weights>>, so
            $p_0 = <<idle>>$.

            **(a)** The excavator works for a share $1 - p_0$ of the time, and so fills
            $(1 - p_0) \times 60/<<loading>> = <<loads>>$ trucks an hour.

            **(b)** The weights give $L = <<pit.L>>$. By Little's law a truck spends
            $60 L/<<loads>> = <<pit.W>>$ minutes at the excavator, of which <<pit.Wq>> are waiting.
        """,
        values=locals(),
    )


@define(
    "09-last-locker", "The last locker", "medium", rate=range(3, 8), hours=(0.5, 0.75), size=(4, 5)
)
def last_locker(rate: int = 4, hours: float = 0.75, size: int = 4) -> Problem:
    a, others = rate * hours, size - 1
    reach, lost = erlang_b(a, others), erlang_b(a, size)
    used = a * (reach - lost)
    return Problem(
        story="""
            A library has <<size>> lockers for charging phones, in a row. Readers come as a Poisson
            stream of <<rate>> an hour, and leave a phone for <<hours>> hours on average. Each takes
            the first free locker from the left, or goes away if there is none.
        """,
        questions=[
            Probability(
                "For what share of the time is the last locker in use?",
                used,
                slips={
                    "That is the average over all the lockers.": a * (1 - lost) / size,
                    "It can be in use while another has fallen free.": lost,
                    "That is the share of readers who take it. Turn it into a load.": reach - lost,
                },
                points=2,
            )
        ],
        hint="The lockers to its left form a loss system of their own. Compare carried loads.",
        solution=r"""
            The offered load is $a = <<a>>$. The first <<others>> lockers take no notice of the
            last, so they are a loss system, and carry $a(1 - B_{<<others>>})$ erlangs. The whole
            row carries $a(1 - B_{<<size>>})$. The last locker carries the difference:

            $$a\,(B_{<<others>>} - B_{<<size>>}) = <<a>> \times (<<reach>> - <<lost>>) = <<used>>.$$

            The load carried by one server is the share of time that it is busy. This is also what
            the library would lose by removing a locker, however readers chose among them.
        """,
        values=locals(),
    )


@define(
    "09-radio-channels",
    "Find the error: radio channels",
    "medium",
    crews=range(4, 8),
    quiet=range(6, 16),
)
def radio_channels(crews: int = 5, quiet: int = 10) -> Problem:
    site = FiniteSource(
        arrival_rate=1 / quiet, service_rate=1 / 2, servers=2, capacity=2, population=crews
    )
    r, claimed, others = 2 / quiet, site.number.pmf(2), crews - 1
    w1, w2 = crews * r, math.comb(crews, 2) * r**2
    v1, v2 = others * r, math.comb(others, 2) * r**2
    return Problem(
        story=r"""
            On a building site, <<crews>> crane crews share two radio channels. A crew is quiet for
            an exponential time with a mean of <<quiet>> minutes, and then wants a channel for an
            exponential time with a mean of 2. If both are taken, it uses hand signals and starts a
            new quiet spell. The safety officer reasons as follows.

            1. With $n$ channels in use, calls come at rate $(<<crews>> - n)/<<quiet>>$ a minute.
            2. So the states 0, 1 and 2 have the weights 1, <<w1>> and <<w2>>.
            3. Both channels are taken for <<claimed:3%>> of the time.
            4. So <<claimed:3%>> of attempts fail.
        """,
        questions=[
            Choice(
                "Which step is the first to go wrong?",
                {
                    "Step 1": "Only the crews that are not talking can call.",
                    "Step 2": "Those follow from the cuts, with death rates 1/2 and 1.",
                    "Step 3": "That is the last weight over the sum of the three.",
                    "Step 4": CORRECT,
                },
            ),
            Probability(
                "What share of attempts really fail?",
                site.prob_block,
                slips={
                    "That is the share of time.": claimed,
                    "That is Erlang B, which has every crew calling at all times.": erlang_b(w1, 2),
                },
            ),
        ],
        hint="Are attempts as frequent when both channels are taken as when both are free?",
        solution=r"""
            Step 4 uses PASTA, but step 1 says that the arrivals are not Poisson. A crew finds the
            channels as the other <<others>> would keep them, with the weights 1, <<v1>> and <<v2>>.
            The last over their sum is <<site.prob_block>>.
        """,
        values=locals(),
    )


@define("09-one-technician", "One technician, many turbines", "hard")
def one_technician() -> Problem:
    # U is the model's own utilization. The terms of 1/p_0 beyond the M-th are zero.
    weights = "1"
    for down in range(5, -1, -1):
        weights = f"1 + (M - {down}) (nu/mu) ({weights})"
    symbols = {"M": range(3, 7), "nu": (0.5, 0.9), "mu": (2, 3), "U": f"1 - 1/({weights})"}
    return Problem(
        story=r"""
            One technician looks after $M$ wind turbines. A running turbine fails at rate $\nu$, and
            repairs are exponential with rate $\mu$. Her time sheets show that she is busy for a
            share $U$ of the time. Nothing else has been recorded.
        """,
        questions=[
            Formula(
                "Find the mean number of turbines that are running.",
                "mu U/nu",
                symbols=symbols,
                slips={
                    "That counts only the turbine under repair as down.": "M - U",
                    "That supposes that no turbine ever waits.": "M mu/(mu + nu)",
                },
            ),
            Formula(
                "Find the mean time from a failure to the end of its repair.",
                "M/(mu U) - 1/nu",
                symbols=symbols,
                slips={
                    "That is a whole cycle, the running time included.": "M/(mu U)",
                    "That is the M/M/1 formula, for an endless supply.": "1/(mu (1 - U))",
                },
            ),
        ],
        hint="In the long run, turbines fail exactly as often as they are mended.",
        solution=r"""
            **(a)** Repairs end at rate $\mu U$ and failures come at rate $(M - L)\nu$. These are
            equal, so $M - L = \mu U/\nu$.

            **(b)** By Little's law,

            $$W = \frac{L}{\mu U} = \frac{M}{\mu U} - \frac{1}{\nu}.$$

            We used only flows and means, so both results hold for any laws of the running and
            repair times. When she is nearly always busy, each added turbine adds one repair time
            to $W$.
        """,
    )


@define("09-back-up-ambulance", "The back-up ambulance", "hard")
def back_up_ambulance() -> Problem:
    return Problem(
        story=r"""
            Emergency calls in a valley form a Poisson stream of one an hour, and each keeps an
            ambulance for an exponential time with a mean of one hour. A call goes to the local
            ambulance if it is free, and otherwise to a back-up, which has no other work. If both
            are out, a helicopter is sent.

            A planner notes that the local ambulance passes on half of the calls. He treats the
            back-up as a loss system of its own, with a load of $1/2$.
        """,
        questions=[
            Open(
                """
                What share of all calls does he expect the helicopter to take? Find the true share.
                Explain the difference, and say whether his error is on the safe side.
                """,
                points=3,
            )
        ],
        hint="Taken together, the two ambulances are a system that you know.",
        solution=r"""
            He has the back-up lose $B(1, 1/2) = 1/3$ of its calls, which is $1/6$ of all calls.

            But the helicopter flies exactly when both ambulances are out, and the number out is
            that of M/M/2/2, whichever is tried first. So the true share is $B(2, 1) = 1/5$. The
            back-up misses $2/5$ of its calls and not $1/3$.

            Its calls are not Poisson. They come at rate 1 while the local ambulance is out, and not
            at all otherwise. So one call tends to be followed soon by another, which finds the
            back-up still busy. Treating overflow as Poisson understates the loss, and that is the
            unsafe side.
        """,
    )
