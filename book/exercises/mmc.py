"""Exercises on M/M/c."""

import itertools
import math

from qtheory import MM1, MMc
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
    "07-delivery-rooms",
    "Delivery rooms",
    "easy",
    births=range(9, 21),
    hours=range(7, 14),
    rooms=range(8, 15),
)
def delivery_rooms(births: int = 14, hours: int = 9, rooms: int = 8) -> Problem:
    load = births * hours / 24
    require(load % 1 != 0 and 0.4 < load / rooms < 0.85)
    fewest = math.ceil(load)
    rho = load / rooms
    return Problem(
        story="""
            A maternity unit admits <<births>> women a day, at random. Each needs a delivery room
            for <<hours>> hours on average, and waits if all <<rooms>> rooms are taken.
        """,
        questions=[
            Numeric(
                "How many rooms are in use, on average?",
                load,
                unit="rooms",
                slips={
                    "That is the share of time that one room is in use.": rho,
                    "The rate is per day and the stay is in hours.": births * hours,
                },
            ),
            Count(
                "What is the smallest number of rooms that gives the unit a steady state?",
                fewest,
                unit="rooms",
                slips={"Round up: the rooms must outnumber the offered load.": fewest - 1},
            ),
        ],
        hint="Apply Little's law to the rooms alone. You do not need $p_0$.",
        solution=r"""
            **(a)** Everyone gets a room in the end, so by Little's law the mean number in use is

            $$a = \frac{\lambda}{\mu} = \frac{<<births>>}{24} \times <<hours>> = <<load>>.$$

            The number of rooms does not come into it. More rooms only lower the utilization of
            each, which is now $a/c = <<rho:3%>>$.

            **(b)** A steady state needs $\lambda < c\mu$, that is $c > a$: at least <<fewest>>
            rooms. That only keeps the line from growing for ever. A unit where hardly anyone may
            wait needs several more.
        """,
        values=locals(),
    )


@define("07-both-busy", "True or false: both busy", "easy", rho=steps(0.3, 0.8, 0.05))
def both_busy(rho: float = 0.6) -> Problem:
    claimed = rho**2
    waiting = MMc(arrival_rate=2 * rho, service_rate=1, servers=2).prob_wait
    return Problem(
        story="""
            Two pharmacists serve one line, as an M/M/2 queue, and each is busy <<rho:%>> of the
            time. The owner reasons: "Both are busy $<<rho>>^2 = <<claimed:%>>$ of the time, so that
            is the share of customers who wait."
        """,
        questions=[
            Choice(
                "True or false, and why?",
                {
                    "True: their service times are independent.": (
                        "Their service times are, but they draw their work from the same line."
                    ),
                    "False: more wait, as the two tend to be busy together.": CORRECT,
                    "False: fewer wait, as one being busy suggests that the other is free.": (
                        "If one is busy, is a crowd more likely than usual, or less?"
                    ),
                    "False: the share of time is right, but arrivals see something else.": (
                        "Poisson arrivals see time averages, so the two shares are equal."
                    ),
                },
            )
        ],
        hint="You glimpse one pharmacist at work. What does that suggest about the other?",
        solution=r"""
            False. Multiplying needs independence, and a rush keeps both busy while a lull leaves
            both idle. With $c = 2$, Erlang's C formula reduces to

            $$C = \frac{2\rho^2}{1 + \rho} = <<waiting:3%>>.$$

            That is the owner's $\rho^2$ times $2/(1 + \rho)$, which is always above 1. With many
            servers, $\rho^c$ is too small by orders of magnitude.
        """,
        values=locals(),
    )


@define("07-tugs", "Three tugs", "medium", rate=steps(1, 3, 0.25), minutes=range(40, 81, 5))
def tugs(rate: float = 2, minutes: int = 60) -> Problem:
    a = rate * minutes / 60
    rho = a / 3
    require(0.5 < rho < 0.9)
    port = MMc(arrival_rate=rate / 60, service_rate=1 / minutes, servers=3)
    p0, C, Wq = port.number.pmf(0), port.prob_wait, port.Wq
    some_free, all_busy = 1 + a + a**2 / 2, C / p0
    delayed = Wq / C
    return Problem(
        story="""
            A harbour has three tugs. Ships ask for one as a Poisson stream of <<rate>> an hour, and
            a tow takes an exponential time with a mean of <<minutes>> minutes.
        """,
        questions=[
            Probability(
                "What share of the ships have to wait?",
                C,
                slips={
                    "That is the utilization, which is the chance of waiting only if c = 1.": rho,
                    "That is p₃ alone. Ships also wait when there is a line.": C * (1 - rho),
                    "That is P(N > 3). A ship also waits when it finds exactly 3.": C * rho,
                },
            ),
            Numeric(
                "What is the mean wait, over all ships?",
                Wq,
                unit="minutes",
                slips={
                    "That is the time in the system; the question asks for the wait.": port.W,
                    "That is the mean over only the ships that wait.": delayed,
                },
                follows=["a * <<delayed>>"],
            ),
        ],
        hint="Find the weights of states 0, 1 and 2, and sum the geometric tail from state 3.",
        solution=r"""
            **(a)** The offered load is $a = <<a>>$, and $\rho = a/3 = <<rho>>$. The states with a
            free tug weigh $1 + a + a^2/2 = <<some_free>>$, and those with none

            $$\frac{a^3}{3!}\,(1 + \rho + \dots) = \frac{a^3}{6(1 - \rho)} = <<all_busy>>.$$

            Poisson arrivals see time averages, so the share who wait is
            $C = <<all_busy>>/(<<some_free>> + <<all_busy>>) = <<C>>$.

            **(b)** While all the tugs are out, the line behaves as M/M/1 with service rate $3\mu$.
            A ship that waits therefore waits $1/(3\mu - \lambda)$ on average, or <<delayed>>
            minutes. The others do not wait at all, so $W_q = <<C>> \times <<delayed>> = <<Wq>>$
            minutes.
        """,
        values=locals(),
    )


@define(
    "07-passport-booths",
    "Find the error: passport control",
    "medium",
    rate=range(66, 115, 6),
    mu=[60, 65, 70, 75],
)
def passport_booths(rate: int = 90, mu: int = 60) -> Problem:
    require(rate > mu)
    a = rate / mu
    rho = a / 2
    claimed = math.exp(-a)
    empty = MMc(arrival_rate=rate, service_rate=mu, servers=2).number.pmf(0)
    return Problem(
        story=r"""
            Travellers reach two passport booths at <<rate>> an hour, and each officer can check
            <<mu>> an hour, as an M/M/2 queue. A consultant finds how often the hall is empty:

            1. Although $\lambda > \mu$, there is a steady state.
            2. With $n$ travellers present, the death rate is $n\mu$.
            3. The cuts then give $p_n = p_0\, a^n/n!$, with $a = <<a>>$.
            4. These add up to $p_0 e^a$, so $p_0 = e^{-a} = <<claimed>>$.
        """,
        questions=[
            Choice(
                "Which is the first step that is wrong?",
                {
                    "Step 1": "Two servers need only λ < 2μ, and that holds.",
                    "Step 2": CORRECT,
                    "Step 3": "That does follow from the step before.",
                    "Step 4": "That does follow: it is the exponential series.",
                },
            ),
            Probability(
                "What share of the time is the hall really empty?",
                empty,
                slips={
                    "That is the consultant's answer.": claimed,
                    "That takes the death rate as 2μ even with one traveller present.": 1 - rho,
                },
            ),
        ],
        hint="With five travellers in the hall, how many could be the next to leave?",
        solution=r"""
            **(a)** Step 2. Only those at a booth can leave, so the death rate is $\min(n, 2)\mu$.
            The consultant has given every traveller an officer of their own.

            **(b)** The first cut has the ratio $a = 2\rho$, and all the others
            $\rho = <<rho>>$. So

            $$\frac{1}{p_0} = 1 + 2\rho\,(1 + \rho + \rho^2 + \dots) = \frac{1 + \rho}{1 - \rho},$$

            and $p_0 = <<empty>>$. There was a warning sign: the number of booths never entered the
            consultant's formula, which would give an answer even for an overloaded hall.
        """,
        values=locals(),
    )


@define("07-two-servers", "Two servers in closed form", "medium")
def two_servers() -> Problem:
    symbols = {"lambda": (0.5, 3.5), "mu": (2, 3), "rho": "lambda/(2 mu)"}
    return Problem(
        story=r"""
            A mirrored store keeps the same data on two disks, so either can serve a read. Reads
            arrive at rate $\lambda$, wait in one line, and take an exponential time of rate $\mu$.
            Write $\rho = \lambda/(2\mu)$.
        """,
        questions=[
            Formula(
                "Derive the mean number of reads in the store.",
                "2 rho/(1 - rho^2)",
                symbols=symbols,
                slips={
                    "That is for one disk that is twice as fast.": "rho/(1 - rho)",
                    "That is for two disks with a line each.": "2 rho/(1 - rho)",
                    "That is the number in line. Add those being served.": "2 rho^3/(1 - rho^2)",
                },
            ),
            Formula(
                r"At what $\rho$ is a read's mean stay $k$ times its mean service time?",
                "sqrt(1 - 1/k)",
                symbols={"k": (1.5, 9)},
                slips={
                    "That is the answer for a single disk.": "1 - 1/k",
                    "That makes the wait alone k service times.": "sqrt(k/(k + 1))",
                },
            ),
        ],
        hint=r"Show that $p_n = 2\rho^n p_0$ for $n \ge 1$, and then normalize.",
        solution=r"""
            **(a)** The first cut gives $p_1 = 2\rho p_0$ and each later one a factor $\rho$, so
            $p_n = 2\rho^n p_0$ for $n \ge 1$. Normalizing gives $p_0 = (1 - \rho)/(1 + \rho)$, and

            $$L = 2p_0 \sum_{n \ge 1} n\rho^n = \frac{2\rho}{(1 + \rho)(1 - \rho)}
            = \frac{2\rho}{1 - \rho^2}.$$

            **(b)** By Little's law, with $\lambda = 2\mu\rho$,

            $$W = \frac{1}{\mu(1 - \rho^2)}.$$

            This is $k/\mu$ when $\rho = \sqrt{1 - 1/k}$. A single disk doubles its response time at
            50% utilization. The pair does so only at 71%.
        """,
    )


@define(
    "07-interpreters",
    "Pooling the interpreters",
    "medium",
    rate=steps(1.5, 2.75, 0.25),
    minutes=range(15, 27),
    hospitals=[2, 3, 4],
)
def interpreters(rate: float = 2.25, minutes: int = 20, hospitals: int = 3) -> Problem:
    rho = rate * minutes / 60
    require(0.6 < rho < 0.9)
    alone = MM1(arrival_rate=rate / 60, service_rate=1 / minutes)
    pool = MMc(arrival_rate=hospitals * rate / 60, service_rate=1 / minutes, servers=hospitals)
    gain = alone.Wq / pool.Wq
    return Problem(
        story="""
            Each of <<hospitals>> hospitals has its own sign-language interpreter. At each, requests
            form a Poisson stream of <<rate>> an hour and take an exponential time with a mean of
            <<minutes>> minutes. It is proposed that the interpreters work by video from one shared
            line, at the same speed.
        """,
        questions=[
            Numeric(
                "What is the mean wait for an interpreter now?",
                alone.Wq,
                unit="minutes",
                slips={"That is the time in the system; the question asks for the wait.": alone.W},
            ),
            Numeric(
                "What would it be with the shared line?",
                pool.Wq,
                unit="minutes",
                slips={
                    "That is the time in the system; the question asks for the wait.": pool.W,
                    "That is for one very fast interpreter. Use Erlang C.": alone.Wq / hospitals,
                },
            ),
        ],
        hint="Merged Poisson streams are Poisson. The utilization is the same before and after.",
        solution=r"""
            **(a)** Each hospital is M/M/1 with $\rho = <<rho>>$, so the mean wait is
            $<<minutes>> \times \rho/(1 - \rho) = <<alone.Wq>>$ minutes.

            **(b)** Together they are M/M/<<hospitals>> with load $a = <<pool.offered_load>>$.
            Erlang's formula gives $C = <<pool.prob_wait>>$, and

            $$W_q = \frac{C}{c\mu - \lambda} = \frac{<<pool.prob_wait>> \times <<minutes>>}
            {<<hospitals>> - <<pool.offered_load>>} = <<pool.Wq>> \text{ minutes}.$$

            The wait falls by a factor of <<gain:2>>, and nobody works any harder. What has gone is
            the time when a patient waited in one hospital while an interpreter sat idle in another.
        """,
        values=locals(),
    )


@define(
    "07-breakdown-patrols",
    "A promise to stranded drivers",
    "hard",
    rate=range(5, 13),
    minutes=range(35, 56, 5),
    within=[10, 15, 20],
)
def breakdown_patrols(rate: int = 8, minutes: int = 50, within: int = 15) -> Problem:
    a = rate * minutes / 60
    first = math.floor(a) + 1
    rows = []
    for vans in itertools.count(first):
        fleet = MMc(arrival_rate=rate / 60, service_rate=1 / minutes, servers=vans)
        late = fleet.wait.sf(within)
        rows.append(f"| {vans} | {fleet.prob_wait:.4f} | {late:.4f} |")
        if late <= 0.05:
            break
    table = "\n".join(rows)
    delayed = fleet.Wq / fleet.prob_wait
    return Problem(
        story="""
            A motoring club gets <<rate>> calls an hour from one region, as a Poisson stream. A call
            keeps a van for an exponential time with a mean of <<minutes>> minutes, and calls are
            taken in order. The club promises that a van will set off within <<within>> minutes for
            95% of calls.
        """,
        questions=[
            Count(
                "How many vans does it need?",
                vans,
                unit="vans",
                slips={
                    "That many keep the queue stable, but do not keep the promise.": first,
                    "With that many, more than 5% still wait too long.": vans - 1,
                },
                points=2,
            ),
            Numeric(
                "With that fleet, a driver is told that every van is out. What is her mean wait?",
                delayed,
                unit="minutes",
                slips={
                    "That averages over all drivers, most of whom do not wait.": fleet.Wq,
                    "That is until the next van is free, but others may be ahead.": minutes / vans,
                },
            ),
        ],
        hint=r"$P(\text{wait} > t) = C e^{-(c\mu - \lambda)t}$. Try each $c$ above the load.",
        solution=r"""
            **(a)** The offered load is $a = <<a>>$, so start at $c = <<first>>$. A call is late
            with probability $C e^{-(c - a)\mu t}$, where $\mu t = <<within>>/<<minutes>>$.

            | Vans | Share who wait, $C$ | Share who wait too long |
            |---|---|---|
            <<table>>

            The first fleet to get below 0.05 has <<vans>> vans. Each extra van helps twice: fewer
            drivers wait, and those who do wait less.

            **(b)** Given that there is a wait, it is exponential with rate $c\mu - \lambda$. Its
            mean is $<<minutes>>/(<<vans>> - <<a>>) = <<delayed>>$ minutes. The club could
            truthfully advertise a mean wait of <<fleet.Wq:2>> minutes, but that is not what to
            tell her.
        """,
        values=locals(),
    )


@define("07-fast-or-many", "One fast server or many slow ones", "hard")
def fast_or_many() -> Problem:
    return Problem(
        story=r"""
            A laboratory can buy $c \ge 2$ sequencers of rate $\mu$, fed from one line, or a single
            one of rate $c\mu$. Arrivals are Poisson with rate $\lambda < c\mu$, and run times are
            exponential.
        """,
        questions=[
            Open("Prove that the slow machines give the shorter mean *wait*.", points=2),
            Open(
                "Prove that the fast machine gives the shorter mean *time in the system*.", points=3
            ),
        ],
        hint=r"""
            Let $X$ be the number of slow machines that are busy, so that $E[X] = c\rho$. For (a),
            compare $X$ with 0 when it is below $c$. For (b), compare it with $c - 1$.
        """,
        solution=r"""
            Both designs have $\rho = \lambda/(c\mu)$. Write $C = P(X = c)$ for the slow machines,
            and $\theta = c\mu - \lambda = c\mu(1 - \rho)$. The mean waits are $C/\theta$ for
            the slow machines and $\rho/\theta$ for the fast one.

            **(a)** Sometimes some but not all of the machines are busy, so

            $$c\rho = E[X] > c\,P(X = c) = cC.$$

            Hence $C < \rho$, and the slow machines have the shorter wait.

            **(b)** The times in the system are $C/\theta + 1/\mu$ and $1/\theta$. Multiplying by
            $\theta$, we must show that $C + c(1 - \rho) > 1$. Now $c(1 - \rho) = E[c - X]$ is the
            mean number of idle machines. That number is at least 1 whenever $X < c$, and sometimes
            more, so

            $$c(1 - \rho) > P(X < c) = 1 - C,$$

            as required. With few samples present, the slow machines leave capacity unused and the
            fast one does not. Judging by the wait alone would pick the design that returns results
            later.
        """,
    )
