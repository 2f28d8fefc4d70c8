"""Exercises on insensitivity."""

import math

from qtheory import MG1, MGcc, Moments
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
    "13-hire-vans",
    "Vans for hire",
    "easy",
    rate=steps(0.8, 1.6, 0.2),
    mean=steps(1.5, 3, 0.5),
    vans=range(3, 6),
)
def hire_vans(rate: float = 1.2, mean: float = 2.5, vans: int = 4) -> Problem:
    a, sd = rate * mean, 2 * mean
    require(0.55 < a / vans < 1)
    firm = MGcc(arrival_rate=rate, service=Moments(mean=mean, sd=sd), servers=vans)
    lost, out = firm.prob_block, firm.L
    return Problem(
        story="""
            A firm has <<vans>> vans for hire. Requests come as a Poisson stream of <<rate>> a day,
            and go to a rival if no van is free. A hire lasts <<mean>> days on average, with a
            standard deviation of <<sd>> days.
        """,
        questions=[
            Probability(
                "What share of the requests are lost?",
                lost,
                slips={
                    "The factor (1 + c²)/2 belongs to waiting, and nobody waits here.": 2.5 * lost,
                    "That is a Poisson probability. Normalize over the possible states.": (
                        math.exp(-a) * a**vans / math.factorial(vans)
                    ),
                },
            ),
            Numeric(
                "How many vans are out, on average?",
                out,
                unit="vans",
                slips={"That is the offered load. Some of it is lost.": a},
            ),
        ],
        hint="One of the numbers given is not needed.",
        solution=r"""
            **(a)** This is M/G/c/c, so the standard deviation does not matter. The offered load is
            $a = <<rate>> \times <<mean>> = <<a>>$, and with $c = <<vans>>$

            $$B(c, a) = \frac{a^c/c!}{\sum_{n=0}^{c} a^n/n!} = <<lost>>.$$

            **(b)** By Little's law with the admitted rate, $a\,(1 - B(c, a)) = <<out>>$ vans.
        """,
        values=locals(),
    )


@define("13-fixed-hire", "True or false: an hour each", "easy")
def fixed_hire() -> Problem:
    return Problem(
        story="""
            Players turn up at a park's tennis courts as a Poisson stream of pairs, and go home if
            every court is taken. Games last an hour on average, but vary widely. The council
            proposes that every pair should play for exactly an hour. "With no marathon games," it
            says, "fewer will be turned away."
        """,
        questions=[
            Choice(
                "True or false, and why?",
                {
                    "True: constant service halves the losses.": (
                        "It halves the mean wait in M/G/1. Does anybody wait here?"
                    ),
                    "True: a pair who find the courts full would see one freed sooner.": (
                        "They would, if they stayed. But they go home at once."
                    ),
                    "False: more will be turned away, since no game ends early.": (
                        "The loss of the short games exactly offsets that of the long ones."
                    ),
                    "False: the share turned away depends only on the mean.": CORRECT,
                },
            )
        ],
        hint="Name the queue in Kendall's notation.",
        solution="""
            False. The courts are an M/G/c/c system, and Erlang's loss formula holds for every law
            of playing time with the same mean.

            The rule would help if players waited for a court, or if it lowered the mean. A *limit*
            of an hour, with shorter games still allowed, would do that.
        """,
    )


@define(
    "13-gallery-opens",
    "The gallery opens",
    "medium",
    rate=range(40, 121, 20),
    longest=range(90, 151, 30),
    minutes=range(45, 76, 15),
)
def gallery_opens(rate: int = 80, longest: int = 120, minutes: int = 60) -> Problem:
    came = rate * minutes / 60
    gone = came * minutes / (2 * longest)
    present, steady = came - gone, rate * longest / 120
    sd, few = math.sqrt(present), round(0.7 * gone)
    return Problem(
        story="""
            A gallery opens empty, and visitors come as a Poisson stream of <<rate>> an hour. There
            is room for all. Each stays, independently, for a time that is uniform between 0 and
            <<longest>> minutes. Look in <<minutes>> minutes after opening.
        """,
        questions=[
            Numeric(
                "How many visitors are inside, on average?",
                present,
                unit="visitors",
                slips={
                    "That is the steady state, which has not been reached.": steady,
                    "That is the number who have already left.": gone,
                },
            ),
            Numeric(
                """
                The doorman tells you that only <<few>> have left so far. Given that, what is the
                standard deviation of the number inside?
                """,
                sd,
                unit="visitors",
                slips={
                    "That is the variance.": present,
                    "That is for all arrivals. Those present are independent of those gone.": (
                        math.sqrt(came)
                    ),
                },
            ),
        ],
        hint="Someone who came $u$ minutes ago is still inside with probability $1 - B(u)$.",
        solution=r"""
            **(a)** With $t = <<minutes>>$ and $\lambda = <<rate>>/60$ a minute,

            $$E[N(t)] = \lambda \int_0^t \left(1 - \frac{u}{<<longest>>}\right) du
            = <<came>> - <<gone>> = <<present>>.$$

            The steady state, with a mean of <<steady>>, comes only after <<longest>> minutes.

            **(b)** The numbers present and gone are independent, so the news changes nothing.
            The number inside is still Poisson, with the standard deviation
            $\sqrt{<<present>>} = <<sd>>$.
        """,
        values=locals(),
    )


@define(
    "13-top-of-the-pile",
    "Find the error: the top of the pile",
    "medium",
    rate=steps(1.5, 3, 0.5),
    mean=range(12, 21, 2),
    sd=range(26, 37, 2),
)
def top_of_the_pile(rate: float = 2, mean: int = 18, sd: int = 30) -> Problem:
    rho = rate * mean / 60
    require(0.45 < rho < 0.8)
    desk = MG1(arrival_rate=rate / 60, service=Moments(mean=mean, sd=sd), discipline="lifo")
    claimed, second, W, Wq = mean / (1 - rho), mean**2 + sd**2, desk.W, desk.Wq
    return Problem(
        story=r"""
            Documents land on a translator's pile as a Poisson stream of <<rate>> an hour. Whenever
            she finishes one, she takes the newest. A document takes <<mean>> minutes on average,
            with a standard deviation of <<sd>> minutes. Her agency reasons:

            1. She is busy for a share $\rho = <<rho>>$ of the time.
            2. She works last in, first out.
            3. So the mean time in the system is insensitive, and equals $E[S]/(1 - \rho)$.
            4. A document is back after <<claimed>> minutes, on average.
        """,
        questions=[
            Choice(
                "Which is the first step that is wrong?",
                {
                    "Step 1": "This is λE[S], with both in the same unit of time.",
                    "Step 2": "She does take the newest first.",
                    "Step 3": CORRECT,
                    "Step 4": "The arithmetic follows from the step before.",
                },
            ),
            Numeric(
                "What is the mean time until a document is back?",
                W,
                unit="minutes",
                slips={
                    "That is the agency's answer.": claimed,
                    "That is the wait. Add the translation itself.": Wq,
                },
            ),
        ],
        hint="What happens to a document that arrives while she is in the middle of another?",
        solution=r"""
            **(a)** Step 3. LIFO is insensitive only if a newcomer interrupts, and the interrupted
            work is later resumed. She finishes each document first.

            **(b)** An order that ignores lengths and never interrupts has the mean wait of FIFO.
            With $E[S^2] = <<second>>$,

            $$W = E[S] + \frac{\lambda E[S^2]}{2(1 - \rho)} = <<mean>> + <<Wq>>
            = <<W>> \text{ minutes}.$$

            The agency's figure is what she could achieve by dropping everything for each newcomer.
        """,
        values=locals(),
    )


@define("13-open-cases", "Cases that drag on", "medium")
def open_cases() -> Problem:
    return Problem(
        story=r"""
            A new tribunal receives cases as a Poisson stream of rate $\lambda$ from time 0. Cases
            proceed side by side and do not delay each other. The chance that one lasts longer than
            $u$ is $m^2/(m + u)^2$, a law with the mean $m$ and an infinite variance.
        """,
        questions=[
            Formula(
                "Derive the mean number of open cases at time $t$.",
                "lambda m t/(m + t)",
                symbols={"lambda": (1, 5), "m": (1, 3), "t": (4, 9)},
                slips={
                    "That is the steady state.": "lambda m",
                    "That is for exponential lengths.": "lambda m (1 - exp(-t/m))",
                    "That is the number closed.": "lambda t^2/(m + t)",
                    "The cases have not all been open since time 0.": "lambda t m^2/(m + t)^2",
                },
            ),
            Formula(
                "At what time does it reach 95% of its final value?",
                "19 m",
                symbols={"m": (1, 3)},
                slips={"That is for exponential lengths.": "m ln(20)"},
            ),
        ],
        hint="Integrate the chance of still being open over the age of a case.",
        solution=r"""
            **(a)** This is M/G/∞, so

            $$E[N(t)] = \lambda \int_0^t \frac{m^2}{(m + u)^2}\,du = \frac{\lambda m t}{m + t}.$$

            **(b)** The limit is $\lambda m$, and $t/(m + t) = 0.95$ when $t = 19m$. Exponential
            lengths would take about $3m$.

            The infinite variance does no harm to the steady state. But if cases average a year, the
            caseload will creep upwards for two decades, with no change in demand or in diligence.
        """,
    )


@define(
    "13-shared-cluster",
    "A shared machine",
    "medium",
    rate=range(5, 10),
    mean=range(4, 8),
    crowd=range(4, 8),
)
def shared_cluster(rate: int = 8, mean: int = 6, crowd: int = 5) -> Problem:
    rho, sd = rate * mean / 60, 3 * mean
    require(0.55 < rho < 0.85)
    jobs = Moments(mean=mean, sd=sd)
    machine = MG1(arrival_rate=rate / 60, service=jobs, discipline="ps")
    W, in_turn = machine.W, MG1(arrival_rate=rate / 60, service=jobs).W
    crowded = machine.number.sf(crowd - 1)
    return Problem(
        story="""
            Analyses reach a laboratory's computer as a Poisson stream of <<rate>> an hour. It
            shares its processor equally among all that are present. Run alone, an analysis would
            take <<mean>> minutes on average, with a standard deviation of <<sd>> minutes.
        """,
        questions=[
            Numeric(
                "How long does an analysis take, on average?",
                W,
                unit="minutes",
                slips={
                    "That is for analyses run one at a time.": in_turn,
                    "That is only the extra time due to sharing.": W - mean,
                },
            ),
            Probability(
                """
                Memory runs short when <<crowd>> or more are present. For what share of the time is
                that?
                """,
                crowded,
                slips={
                    "That is the share with more than that many.": crowded * rho,
                    "That is the share with exactly that many.": crowded * (1 - rho),
                },
            ),
        ],
        hint="Under processor sharing, the number present has the same law as in M/M/1.",
        solution=r"""
            **(a)** The load is $\rho = <<rho>>$, and sharing is insensitive, so
            $W = E[S]/(1 - \rho) = <<W>>$ minutes. One at a time, the P–K formula would give
            <<in_turn>> minutes.

            **(b)** The number present is geometric, so
            $P(N \ge <<crowd>>) = \rho^{<<crowd>>} = <<crowded>>$.
        """,
        values=locals(),
    )


@define(
    "13-lone-taxi",
    "The island's taxi",
    "hard",
    rate=range(2, 6),
    fare=range(8, 15, 2),
    minutes=range(60, 106, 15),
)
def lone_taxi(rate: int = 3, fare: int = 10, minutes: int = 90) -> Problem:
    a, hours = rate / 4, minutes / 60
    earnings = rate * fare / (1 + a)
    least = earnings * hours
    return Problem(
        story="""
            An island has one taxi. Calls for town trips come as a Poisson stream of <<rate>> an
            hour, and are lost if it is busy. A town trip pays <<fare>> crowns and takes 15 minutes
            on average. A hotel offers the driver a further Poisson stream of tours, also lost if
            she is busy. A tour takes <<minutes>> minutes on average. Nothing else is known of the
            laws of these times.
        """,
        questions=[
            Numeric(
                "Without the tours, how much does she take in an hour, on average?",
                earnings,
                unit="crowns",
                slips={
                    "Some calls find her busy.": rate * fare,
                    "That supposes that she is never idle.": 4 * fare,
                },
            ),
            Numeric(
                "What is the least that a tour can pay, if the offer is to leave her no worse off?",
                least,
                unit="crowns",
                slips={
                    "That matches a town trip by the minute, but she is often idle.": (
                        4 * fare * hours
                    ),
                    "She would not have served every call that comes during a tour.": (
                        rate * fare * hours
                    ),
                },
                points=2,
            ),
        ],
        hint="Merge the two streams into one M/G/1/1 system. The rate of tours will cancel.",
        solution=r"""
            **(a)** The offered load is $a = <<a>>$, and she is free for a share $1/(1 + a)$ of the
            time, whatever the law. She takes $g = <<rate>> \times <<fare>>/(1 + a) = <<earnings>>$
            crowns an hour.

            **(b)** Let tours come at rate $\nu$, last $h = <<hours>>$ hours on average and pay $r$.
            The merged stream has a mixed law of service, and only its mean matters. Her takings
            become

            $$\frac{g\,(1 + a) + \nu r}{1 + a + \nu h},$$

            which is at least $g$ exactly when $r \ge gh = <<least>>$ crowns. A tour must pay for
            its time at her average rate, idle spells included, however often tours come.
        """,
        values=locals(),
    )


@define("13-lights-on", "The lights stay on", "hard")
def lights_on() -> Problem:
    return Problem(
        story=r"""
            Readers enter an all-night library as a Poisson stream of rate $\lambda$. There is room
            for all, and their stays are independent, with any law of mean $m$. The lights are on
            exactly when somebody is inside.
        """,
        questions=[
            Formula(
                "Find the mean length of an unbroken spell with the lights on.",
                "(exp(lambda m) - 1)/lambda",
                symbols={"lambda": (0.5, 1.5), "m": (0.2, 0.6)},
                slips={
                    "That is a whole cycle, with the dark spell.": "exp(lambda m)/lambda",
                    "That is for one server. These stays overlap.": "m/(1 - lambda m)",
                },
                points=2,
            ),
            Open(
                """
                So the mean spell is insensitive. Is its whole law insensitive too? Prove it, or
                give two laws of stay for which it differs.
                """,
                points=2,
            ),
        ],
        hint="You know the share of time that it is dark, and the mean length of a dark spell.",
        solution=r"""
            **(a)** The number inside is Poisson with the mean $\lambda m$, so it is dark for a
            share $e^{-\lambda m}$ of the time. A dark spell ends at the next arrival, and has the
            mean $1/\lambda$. Dark and lit spells alternate, so if the lit ones have the mean $y$,

            $$\frac{1/\lambda}{1/\lambda + y} = e^{-\lambda m}, \qquad
            y = \frac{e^{\lambda m} - 1}{\lambda}.$$

            **(b)** It is not. If every stay is exactly $m$, no lit spell is shorter than $m$. If
            stays are exponential, the first reader may leave within $m/2$, before anyone else has
            come, and that has a positive probability. Insensitivity is a property of a measure,
            not of a system.
        """,
    )
