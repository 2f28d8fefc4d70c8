"""Exercises on batch arrivals, M/G/c and bulk service."""

from qtheory import MG1, BatchMG1, Deterministic, MGc, Moments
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
    "14-sample-racks",
    "Racks of samples",
    "easy",
    rate=range(3, 8),
    size=range(4, 9),
    minutes=steps(1, 2, 0.5),
)
def sample_racks(rate: int = 4, size: int = 6, minutes: float = 1.5) -> Problem:
    rho = rate * size * minutes / 60
    require(0.45 < rho < 0.8)
    test = Deterministic(minutes)
    Wq = BatchMG1(arrival_rate=rate / 60, batch_size={size: 1}, service=test).Wq
    singly = MG1(arrival_rate=rate * size / 60, service=test).Wq
    ahead, batching = (size - 1) / 2, Wq - singly
    return Problem(
        story="""
            Blood samples reach an analyser in racks of <<size>>. The racks come as a Poisson stream
            of <<rate>> an hour. The analyser tests one sample at a time, in exactly <<minutes>>
            minutes.
        """,
        questions=[
            Numeric(
                "How long does a sample wait before its test starts, on average?",
                Wq,
                unit="minutes",
                slips={
                    "That is for samples that come singly.": singly,
                    "Earlier racks were bunched too: divide the companions' time by 1 − ρ.": (
                        singly + ahead * minutes
                    ),
                    "That is the wait of the first sample in a rack.": Wq - ahead * minutes,
                },
            )
        ],
        hint="How many samples from its own rack are ahead of a sample, on average?",
        solution=r"""
            The load is $\rho = <<rho>>$. A sample has $E[J] = (<<size>> - 1)/2 = <<ahead>>$
            companions ahead of it. With $\lambda = <<rate>>/60$ racks a minute,

            $$W_q = \frac{\lambda E[X] E[S^2]}{2(1 - \rho)} + \frac{E[J] E[S]}{1 - \rho}
            = <<singly>> + <<batching>> = <<Wq>> \text{ minutes}.$$

            Most of the wait is due to the racks. A porter who saves up samples to fill one adds a
            further delay, which is not counted here.
        """,
        values=locals(),
    )


@define("14-same-average", "True or false: the average party", "easy")
def same_average() -> Problem:
    return Problem(
        story="""
            Parties reach a theatre's cloakroom as a Poisson stream, and one attendant takes their
            coats one by one. On Friday every party is of three. On Saturday half of the parties are
            single people and half are of five. Parties come at the same rate, and the attendant
            works as fast. "Same mean party, same load," says the manager, "so the same mean wait."
        """,
        questions=[
            Choice(
                "True or false, and why?",
                {
                    "True: the wait depends on party sizes only through their mean.": (
                        "The load does. How many companions are ahead of a typical guest?"
                    ),
                    "False: it is shorter on Saturday, when half have no companions.": (
                        "Half of the parties are single people, but what share of the guests?"
                    ),
                    "False: it is longer on Saturday, when most guests are in big parties.": (
                        CORRECT
                    ),
                    "False: the load is higher on Saturday.": (
                        "Guests come at the same mean rate on both days."
                    ),
                },
            )
        ],
        hint="Pick a guest at random, not a party.",
        solution=r"""
            False. On Saturday five guests in six belong to a party of five. The mean number of
            companions ahead is $(E[X^2] - E[X])/(2E[X])$, which is $(9 - 3)/6 = 1$ on Friday and
            $(13 - 3)/6 = 5/3$ on Saturday. Nothing else in the mean wait changes, so it is longer
            on Saturday.
        """,
    )


@define(
    "14-border-booths",
    "Passport booths",
    "medium",
    booths=range(4, 7),
    rate=range(160, 281, 20),
    sd=range(6, 19, 6),
)
def border_booths(booths: int = 5, rate: int = 180, sd: int = 12) -> Problem:
    a = rate / 60
    rho, scv = a / booths, (sd / 60) ** 2
    require(0.5 < rho < 0.7)
    hall = MGc(arrival_rate=rate / 3600, service=Moments(mean=60, sd=sd), servers=booths)
    Wq, all_busy = hall.Wq, hall.prob_wait
    markov = 2 * Wq / (1 + scv)
    return Problem(
        story="""
            Cars reach a border as a Poisson stream of <<rate>> an hour, and form one line for
            <<booths>> booths. A check takes 60 seconds on average, with a standard deviation of
            <<sd>> seconds.
        """,
        questions=[
            Numeric(
                "Estimate the mean wait by the two-moment approximation.",
                Wq,
                unit="seconds",
                slips={
                    "That is M/M/c. Allow for the steadier checks.": markov,
                    "Square the ratio of the sd to the mean.": markov * (1 + sd / 60) / 2,
                },
                points=2,
            ),
            Choice(
                "How would you expect the true mean wait to compare?",
                {
                    "Exactly the same": "That holds for one server, or exponential service.",
                    "A little longer": CORRECT,
                    "A little shorter": "That is the usual error for erratic service.",
                    "Several times as long": "With steady service it is never out by that much.",
                },
            ),
        ],
        hint="Find Erlang C and the M/M/c wait first. Then look at the map of the error.",
        solution=r"""
            **(a)** The offered load is $a = <<a>>$, so $\rho = <<rho>>$, and Erlang C is
            <<all_busy>>. With exponential checks the mean wait would be
            $C(c, a)E[S]/(c(1 - \rho)) = <<markov>>$ seconds. Here $c_s^2 = <<scv>>$, so

            $$W_q \approx \frac{1 + <<scv>>}{2} \times <<markov>> = <<Wq>> \text{ seconds}.$$

            **(b)** A little longer. For steady service the approximation is too low, by something
            like a tenth with this many servers at this load.
        """,
        values=locals(),
    )


@define(
    "14-empty-bench",
    "Find the error: a clear bench",
    "medium",
    rate=steps(1, 2, 0.25),
    large=range(4, 9),
    minutes=range(5, 10),
)
def empty_bench(rate: float = 1.5, large: int = 6, minutes: int = 7) -> Problem:
    size = (2 + large) / 2
    rho = rate * size * minutes / 60
    require(0.4 < rho < 0.85)
    bench = BatchMG1(
        arrival_rate=rate / 60, batch_size={2: 0.5, large: 0.5}, service=Deterministic(minutes)
    )
    idle, clear = 1 - rho, bench.number_at_departures.pmf(0)
    return Problem(
        story=r"""
            Boxes of skis reach a waxing bench as a Poisson stream of <<rate>> an hour. A box holds
            2 pairs or <<large>>, with equal chances, and a pair takes <<minutes>> minutes. The
            technician wants to know how often she will finish a pair and find no other waiting.

            1. A box holds <<size>> pairs on average, so the load is $\rho = <<rho>>$.
            2. The bench is clear for a share $1 - \rho = <<idle>>$ of the time.
            3. Boxes come as a Poisson stream, so that share of them find it clear.
            4. Departures leave what arrivals find, so that share of the pairs leave it clear.
        """,
        questions=[
            Choice(
                "Which is the first step that is wrong?",
                {
                    "Step 1": "This is the rate of pairs times the time for one.",
                    "Step 2": "That holds for any single server that keeps up.",
                    "Step 3": "Poisson arrivals see time averages, and the boxes are Poisson.",
                    "Step 4": CORRECT,
                },
            ),
            Probability(
                "What share of the pairs leave the bench clear?",
                clear,
                slips={
                    "That is the technician's answer.": idle,
                    "That is the share of pairs that are last in their box.": 1 / size,
                    "Divide by the mean size, rather than averaging one over the size.": (
                        idle * (1 / 2 + 1 / large) / 2
                    ),
                },
            ),
        ],
        hint="Count how often the bench goes from clear to busy, and from busy to clear.",
        solution=r"""
            **(a)** Step 4. It passes from a share of *boxes* to a share of *pairs*. Only the first
            pair in a box can find the bench clear.

            **(b)** Boxes end a clear spell at the rate $\lambda(1 - \rho)$, and clear spells must
            begin equally often. Pairs are finished at the rate $\lambda E[X]$. So

            $$d_0 = \frac{1 - \rho}{E[X]} = \frac{<<idle>>}{<<size>>} = <<clear>>.$$
        """,
        values=locals(),
    )


@define("14-packet-trains", "Packet trains", "medium")
def packet_trains() -> Problem:
    symbols = {"m": (2, 6), "mu": (1, 3), "rho": (0.3, 0.9)}
    return Problem(
        story=r"""
            Packets reach a link in bursts, which form a Poisson stream. The size of a burst is
            geometric on $1, 2, \dots$ with the mean $m$, so that $E[X^2] = 2m^2 - m$. Packets are
            sent one at a time, in exponential times with rate $\mu$. The load is $\rho < 1$.
        """,
        questions=[
            Formula(
                "How many packets of its own burst are ahead of a packet, on average?",
                "m - 1",
                symbols={"m": (2, 6)},
                slips={"That is for bursts that are all of one size.": "(m - 1)/2"},
            ),
            Formula(
                "Derive a packet's mean time in the system.",
                "m/(mu (1 - rho))",
                symbols=symbols,
                slips={
                    "That is for packets that come singly.": "1/(mu (1 - rho))",
                    "That is the wait. Add the packet's own time.": "(m - 1 + rho)/(mu (1 - rho))",
                    "That is for bursts that are all of one size.": "(m + 1)/(2 mu (1 - rho))",
                },
                points=2,
            ),
        ],
        hint=r"Packets come at the rate $\lambda E[X] = \rho\mu$, and $E[S^2] = 2/\mu^2$.",
        solution=r"""
            **(a)** $E[J] = (E[X^2] - E[X])/(2E[X]) = m - 1$.

            **(b)** The residual work is $\rho\mu \times (2/\mu^2)/2 = \rho/\mu$, so

            $$W = \frac{\rho/\mu + (m - 1)/\mu}{1 - \rho} + \frac{1}{\mu}
            = \frac{m}{\mu(1 - \rho)}.$$

            That is $m$ times the stay in M/M/1 at the same load. The link behaves as if each burst
            were one big packet.
        """,
    )


@define(
    "14-bursty-log",
    "What the counts give away",
    "medium",
    mean=range(24, 43, 6),
    ratio=range(3, 8),
    seconds=steps(1, 1.5, 0.25),
)
def bursty_log(mean: int = 36, ratio: int = 4, seconds: float = 1.25) -> Problem:
    rho, variance = mean * seconds / 60, mean * ratio
    require(0.45 < rho < 0.8)
    ahead = (ratio - 1) / 2
    singly = MG1(arrival_rate=mean / 60, service=Deterministic(seconds)).Wq
    Wq = singly + ahead * seconds / (1 - rho)
    return Problem(
        story="""
            A gateway sends text messages one at a time, in exactly <<seconds>> seconds each. Its
            log gives only the number of messages received in each minute. These counts have a mean
            of <<mean>> and a variance of <<variance>>. Suppose that messages come in batches of
            unknown sizes, and that the batches form a Poisson stream.
        """,
        questions=[
            Numeric(
                "What is the mean wait of a message?",
                Wq,
                unit="seconds",
                slips={
                    "That is for single arrivals, whose variance would equal the mean.": singly,
                    "Only half of a message's companions are ahead of it.": 2 * Wq - singly,
                },
                points=2,
            )
        ],
        hint="Write $E[J]$ in terms of the ratio of the variance to the mean.",
        solution=r"""
            For compound Poisson counts, the variance over the mean is $E[X^2]/E[X]$, here
            <<ratio>>. That is all that we need to know of the batches, because

            $$E[J] = \frac{1}{2}\left(\frac{E[X^2]}{E[X]} - 1\right) = <<ahead>>.$$

            The load is $\rho = <<rho>>$, and single arrivals would wait <<singly>> seconds. So

            $$W_q = <<singly>> + \frac{<<ahead>> \times <<seconds>>}{1 - <<rho>>}
            = <<Wq>> \text{ seconds}.$$

            Check the supposition before you rely on this. A rate that changes over the day also
            inflates the variance of the counts.
        """,
        values=locals(),
    )


@define(
    "14-whole-orders",
    "The whole order",
    "hard",
    rate=steps(2, 4, 0.5),
    large=range(5, 10, 2),
    mean=range(3, 6),
)
def whole_orders(rate: float = 3, large: int = 7, mean: int = 4) -> Problem:
    size, size_variance = (1 + large) / 2, ((large - 1) / 2) ** 2
    work, variance = size * mean, (size + size_variance) * mean**2
    rho, second = rate * work / 60, variance + work**2
    require(0.5 < rho < 0.82)
    orders = MG1(arrival_rate=rate / 60, service=Moments(mean=work, sd=variance**0.5))
    items = BatchMG1(
        arrival_rate=rate / 60, batch_size={1: 0.5, large: 0.5}, service=Moments(mean=mean, sd=mean)
    )
    W, Wq, item = orders.W, orders.Wq, items.W
    return Problem(
        story="""
            Orders reach an engraver as a Poisson stream of <<rate>> an hour. Half are for one
            trophy and half are for <<large>>. He takes the orders in turn, and each trophy takes an
            independent exponential time with a mean of <<mean>> minutes. An order is sent out when
            its last trophy is done.
        """,
        questions=[
            Numeric(
                "How long is it, on average, from an order's arrival until it is sent out?",
                W,
                unit="minutes",
                slips={"That is the time until work on the order starts.": Wq},
                points=3,
            )
        ],
        hint="Treat a whole order as one customer of an M/G/1 queue. Its service is a random sum.",
        solution=r"""
            An order's size has the mean <<size>> and the variance <<size_variance>>. Its work $V$
            is a sum of $X$ engraving times, so $E[V] = E[X]E[S] = <<work>>$ minutes, and

            $$\text{Var}(V) = E[X]\,\text{Var}(S) + \text{Var}(X)\,E[S]^2 = <<variance>>.$$

            So $E[V^2] = <<second>>$ and $\rho = <<rho>>$. By the P–K formula,

            $$W = \frac{\lambda E[V^2]}{2(1 - \rho)} + E[V] = <<Wq>> + <<work>>
            = <<W>> \text{ minutes}.$$

            The average trophy is done after <<item>> minutes. You might expect that to be well
            short of the time for an order, which waits for its last trophy. But most trophies are
            in the large orders, and the two effects nearly cancel.
        """,
        values=locals(),
    )


@define("14-cable-car", "Two to a cabin", "hard")
def cable_car() -> Problem:
    return Problem(
        story=r"""
            Walkers reach the foot of a small cable car as a Poisson stream of rate $\lambda$.
            Cabins leave at the moments of an independent Poisson stream of rate $\mu$, full or not,
            and each takes up to two of those waiting. Write $a = \lambda/\mu$, with $a < 2$.
        """,
        questions=[
            Open(
                """
                Let $p_n$ be the share of time that $n$ walkers are waiting. Write down the equation
                for the cut between $n$ and $n + 1$, and show that it has a geometric solution,
                $p_n = (1 - r)r^n$. Why is $a < 2$ needed?
                """,
                points=2,
            ),
            Formula(
                "Find $r$.",
                "(sqrt(1 + 4 a) - 1)/2",
                symbols={"a": (0.2, 1.9)},
                slips={
                    "That is for single seats that come twice as often.": "a/2",
                    "That is for cabins with one seat.": "a",
                    "That root is negative.": "(-sqrt(1 + 4 a) - 1)/2",
                },
                points=2,
            ),
        ],
        hint="One arrow crosses the cut upwards, and two cross it downwards.",
        solution=r"""
            **(a)** The cut is crossed upwards by an arrival at $n$. It is crossed downwards by a
            cabin that leaves when $n + 1$ or $n + 2$ are waiting. So

            $$\lambda p_n = \mu\,(p_{n+1} + p_{n+2}).$$

            With $p_n = (1 - r)r^n$, every one of these equations becomes $a = r + r^2$. The right
            side rises from 0 to 2 as $r$ goes from 0 to 1. So there is a root below 1, and the
            probabilities can be normalized, exactly when $a < 2$.

            **(b)** The positive root is $r = (\sqrt{1 + 4a} - 1)/2$.

            This exceeds $a/2$, so the line is longer than with single seats that come twice as
            often. The capacity is the same, but a second seat is wasted whenever one walker is
            waiting alone.
        """,
    )
