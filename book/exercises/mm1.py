"""Exercises on M/M/1."""

import math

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


@define("05-tool-crib", "The tool crib", "easy", rate=range(6, 19), minutes=steps(2.5, 6, 0.5))
def tool_crib(rate: int = 9, minutes: float = 5) -> Problem:
    mu = 60 / minutes
    rho = rate / mu
    require(0.55 <= rho <= 0.92)
    idle = 1 - rho
    L = rho / (1 - rho)
    W = 60 * L / rate
    Wq = W - minutes
    return Problem(
        story="""
            Mechanics in an aircraft hangar fetch special tools from a crib with one attendant.
            They come as a Poisson stream of <<rate>> an hour, and the attendant needs an
            exponential time with a mean of <<minutes>> minutes for each.
        """,
        questions=[
            Probability(
                "What share of the time is the attendant busy?",
                rho,
                slips={"That is the share of time that the attendant is idle.": idle},
            ),
            Numeric(
                "How many mechanics are at the crib, on average?",
                L,
                unit="mechanics",
                slips={"That is the number in line. Count the one being served too.": L - rho},
            ),
            Numeric(
                "How long does a mechanic stand in line, on average?",
                Wq,
                unit="minutes",
                slips={
                    "That is the time in the system; the question asks for the time in line.": W,
                    "Take the mean service time 1/μ from W, not the mean gap 1/λ.": W - 60 / rate,
                },
                follows=["60 * (b - a)/<<rate>>", "60*a/(<<mu>> - <<rate>>)"],
            ),
        ],
        hint="You are given one rate and one mean time. Make both into rates per hour first.",
        solution=r"""
            **(a)** A mean of <<minutes>> minutes is a rate of $\mu = 60/<<minutes>> = <<mu>>$ an
            hour, so the attendant is busy a share $\rho = \lambda/\mu = <<rho>>$ of the time.

            **(b)** The number present is geometric, with mean $L = \rho/(1 - \rho) = <<L>>$.

            **(c)** By Little's law $W = L/\lambda$, which is <<W>> minutes. That includes the
            mechanic's own service, so

            $$W_q = W - 1/\mu = <<W>> - <<minutes>> = <<Wq>> \text{ minutes}.$$

            The hangar is paying <<L:2>> skilled mechanics to stand at a counter, although the
            attendant is idle <<idle:2%>> of the day. An idle server is no proof of overstaffing.
        """,
        values=locals(),
    )


@define("05-twice-as-fast", "True or false: twice the traffic, twice the speed", "easy")
def twice_as_fast() -> Problem:
    return Problem(
        story="""
            A database behaves as an M/M/1 queue. Next year it will get twice as many queries. Its
            administrator says: "To keep the mean response time as it is, we shall need a machine
            that is twice as fast."
        """,
        questions=[
            Choice(
                "True or false, and why?",
                {
                    "True: the response time stays the same if the utilization does.": (
                        "That holds for L, a pure number. W is a time, so it needs a time scale."
                    ),
                    "False: it must be faster still, as delay grows faster than load.": (
                        "That is so on a fixed machine. Work out W with both rates doubled."
                    ),
                    "False: less will do, as only the spare capacity must stay the same.": CORRECT,
                    r"False: a factor of $\sqrt{2}$ is enough, whatever the load.": (
                        "Try it on a database that is now 90% busy. Would it even keep up?"
                    ),
                },
            )
        ],
        hint=r"Write $W$ in terms of $\lambda$ and $\mu$, not $\rho$.",
        solution=r"""
            False. To hold $W = 1/(\mu - \lambda)$ steady, add to $\mu$ what is added to $\lambda$.
            The new machine needs the rate $\mu + \lambda$, which is $1 + \rho$ times the old one.
            At 50% utilization, half as fast again is enough.

            The administrator's machine would keep $\rho$, and so $L$, as they are. By Little's law
            it would *halve* the response time.
        """,
    )


@define("05-line-when-there-is-one", "The line, when there is one", "medium")
def line_when_there_is_one() -> Problem:
    symbols = {"lambda": (1, 2), "mu": (2.5, 4), "rho": "lambda/mu"}
    return Problem(
        story=r"""
            The keeper of a canal lock, an M/M/1 queue of boats with utilization $\rho$, writes
            down the length of the line at random moments. She does not count the boat in the lock,
            and she writes nothing when no boat is waiting.
        """,
        questions=[
            Formula(
                "At what share of those moments does she write something down?",
                "rho^2",
                symbols=symbols,
                slips={"That is P(N ≥ 1). With one boat present, none is waiting.": "rho"},
            ),
            Formula(
                "What is the mean of the numbers in her notebook?",
                "1/(1 - rho)",
                symbols=symbols,
                slips={
                    "That is Lq, which counts the moments with no line too.": "rho^2/(1 - rho)",
                    "Divide Lq by the chance of a line, not of a busy lock.": "rho/(1 - rho)",
                },
            ),
        ],
        hint=r"There is a line when $N \ge 2$. Moments with no line add nothing to $L_q$.",
        solution=r"""
            **(a)** A boat is waiting when at least two are present, and

            $$P(N \ge 2) = \sum_{n \ge 2} (1 - \rho)\rho^n = \rho^2.$$

            **(b)** The line is zero at all other moments, so $L_q$ is the mean of her numbers
            times $\rho^2$. Her mean is therefore

            $$\frac{L_q}{\rho^2} = \frac{\rho^2/(1 - \rho)}{\rho^2} = \frac{1}{1 - \rho}.$$

            At $\rho = 1/2$ her notebook shows 2 boats on average, though $L_q$ is only $1/2$.
            A record kept only when there is trouble overstates the trouble.
        """,
    )


@define(
    "05-sample-rack",
    "Find the error: the sample rack",
    "medium",
    rate=range(10, 19),
    places=range(3, 9),
)
def sample_rack(rate: int = 16, places: int = 5) -> Problem:
    rho = rate / 20
    room = places + 1
    claimed = rho**room
    overflow = rho * claimed
    return Problem(
        story=r"""
            Blood samples reach an analyser at <<rate>> an hour, and it can test 20 an hour, as an
            M/M/1 queue. Its cooled rack holds <<places>> waiting samples, and any more lie on the
            bench. A technician works out how often there is a sample on the bench:

            1. The utilization is $\rho = <<rate>>/20 = <<rho>>$.
            2. One sample is inside the analyser, so the bench is in use when $N > <<room>>$.
            3. In M/M/1, $P(N > n) = \rho^n$.
            4. So the bench is in use a share $<<rho>>^{<<room>>} = <<claimed>>$ of the time.
        """,
        questions=[
            Choice(
                "Which is the first step that is wrong?",
                {
                    "Step 1": "Both figures are rates per hour, so this is their ratio.",
                    "Step 2": "N counts the sample under test as well as those in the rack.",
                    "Step 3": CORRECT,
                    "Step 4": "The arithmetic follows from the step before.",
                },
            ),
            Probability(
                "What is the right share?",
                overflow,
                slips={
                    "That is the technician's answer: ρⁿ is P(N ≥ n).": claimed,
                    "That is the chance of exactly one on the bench.": (1 - rho) * overflow,
                },
            ),
        ],
        hint="Try each general claim at $n = 0$.",
        solution=r"""
            **(a)** Step 3. At $n = 0$ it says that the analyser is busy with probability 1. The
            tail that starts at $n$ is

            $$P(N \ge n) = (1 - \rho)(\rho^n + \rho^{n+1} + \dots) = \rho^n,$$

            and "more than $n$" starts one later: $P(N > n) = \rho^{n+1}$.

            **(b)** $P(N > <<room>>) = <<rho>>^{<<room>> + 1} = <<overflow>>$.
        """,
        values=locals(),
    )


@define(
    "05-headroom",
    "How much growth can it take?",
    "medium",
    service=[4, 5, 8, 10],
    now=range(16, 41, 2),
    limit=range(50, 101, 10),
)
def headroom(service: int = 5, now: int = 20, limit: int = 50) -> Problem:
    mu = 1000 / service
    rate, most = mu - 1000 / now, mu - 1000 / limit
    growth = most / rate - 1
    require(0.05 < growth < 0.6)
    spare = mu / rate - 1
    return Problem(
        story="""
            A payment gateway works as an M/M/1 queue. A request needs <<service>> ms of processing
            on average, and the mean response time, waiting included, is now <<now>> ms. The
            contract allows a mean of <<limit>> ms.
        """,
        questions=[
            Numeric(
                "At what rate do requests arrive now?",
                rate,
                unit="requests per second",
                slips={
                    "That is the service rate μ.": mu,
                    "That is 1/W, which equals μ − λ.": 1000 / now,
                },
            ),
            Probability(
                "By what percentage can the traffic grow before the contract is broken?",
                growth,
                slips={
                    "That much growth saturates the gateway. The contract breaks sooner.": spare,
                    "The response time is not proportional to the traffic.": limit / now - 1,
                },
                follows=["<<most>>/a - 1"],
            ),
        ],
        hint=r"$1/W = \mu - \lambda$ is the gateway's spare capacity.",
        solution=r"""
            **(a)** In requests a second, $\mu = 1000/<<service>> = <<mu>>$. From
            $W = 1/(\mu - \lambda)$,

            $$\lambda = \mu - 1/W = <<mu>> - 1000/<<now>> = <<rate>>.$$

            **(b)** At the limit, $\lambda = <<mu>> - 1000/<<limit>> = <<most>>$. That is only
            <<growth:3%>> more than today, and at <<spare:3%>> more there is no steady state at all.
            A response time well inside its limit says little about how much room is left.
        """,
        values=locals(),
    )


@define(
    "05-telescope-buffer",
    "Once in a blue moon",
    "medium",
    rho=steps(0.55, 0.9, 0.05),
    nines=range(4, 8),
)
def telescope_buffer(rho: float = 0.7, nines: int = 6) -> Problem:
    risk = 10.0**-nines
    bound = math.log(risk) / math.log(rho)
    frames = math.ceil(bound) - 1
    achieved = rho ** (frames + 1)
    L = rho / (1 - rho)
    return Problem(
        story="""
            A telescope's camera sends frames to a processor, an M/M/1 queue with utilization
            <<rho>>. Frames are kept in fast memory until they have been processed, and any that do
            not fit spill on to a disk. The disk may be in use for at most a share $10^{-<<nines>>}$
            of the time.
        """,
        questions=[
            Count(
                "How many frames must the fast memory hold?",
                frames,
                unit="frames",
                slips={
                    "One fewer will do: P(N > n) is ρⁿ⁺¹, not ρⁿ.": frames + 1,
                    "That just misses the target. N counts the frame in process too.": frames - 1,
                },
            ),
            Probability(
                "With that memory, what share of the time is the disk in use?",
                achieved,
                slips={"That includes the time when the memory is exactly full.": rho**frames},
            ),
        ],
        hint="Write the chance that more than $n$ frames are present, and take logarithms.",
        solution=r"""
            **(a)** Memory for $n$ frames overflows when $N > n$, which has probability
            $\rho^{n+1}$. Taking logarithms, and remembering that $\ln \rho$ is negative,

            $$n + 1 \ge \frac{\ln 10^{-<<nines>>}}{\ln <<rho>>} = <<bound:5>>,$$

            so $n = <<frames>>$.

            **(b)** $<<rho>>^{<<frames>> + 1} = <<achieved>>$.

            On average only <<L:2>> frames are present. Memory is sized by the tail, and each
            further factor of ten in safety costs the same number of extra frames.
        """,
        values=locals(),
    )


@define("05-best-speed", "The cheapest speed", "hard")
def best_speed() -> Problem:
    symbols = {"lambda": (1, 4), "h": (1, 9), "k": (0.5, 3)}
    return Problem(
        story=r"""
            Ships call at a grain terminal as a Poisson stream of rate $\lambda$ and are unloaded
            one at a time, in exponential times. The port can lease equipment of any rate $\mu$ for
            $k\mu$ a day, busy or not. Each ship in port, waiting or unloading, costs $h$ a day.
        """,
        questions=[
            Formula(
                r"Which $\mu$ makes the mean daily cost least?",
                "lambda + sqrt(h lambda/k)",
                symbols=symbols,
                slips={
                    "That is the spare capacity μ − λ.": "sqrt(h lambda/k)",
                    "You have charged h·W. A day's cost is h·L.": "lambda + sqrt(h/k)",
                },
                points=2,
            ),
            Formula(
                "What is that least cost?",
                "k lambda + 2 sqrt(h k lambda)",
                symbols=symbols,
                slips={"That is the lease alone. Add the ships.": "k lambda + sqrt(h k lambda)"},
            ),
        ],
        hint=r"Write the cost in terms of the spare capacity $x = \mu - \lambda$.",
        solution=r"""
            **(a)** On average $L = \lambda/(\mu - \lambda)$ ships are in port. With
            $x = \mu - \lambda > 0$, the daily cost is

            $$k\mu + hL = k\lambda + kx + \frac{h\lambda}{x}.$$

            This is convex, and its derivative $k - h\lambda/x^2$ vanishes at
            $x = \sqrt{h\lambda/k}$. So $\mu = \lambda + \sqrt{h\lambda/k}$.

            **(b)** There the last two terms are equal, and the cost is
            $k\lambda + 2\sqrt{hk\lambda}$.

            The first term pays for the work itself, and the second for its randomness. The second
            grows only as $\sqrt{\lambda}$: a port with four times the traffic needs just twice the
            spare capacity, and is right to run at a higher utilization.
        """,
    )


@define("05-rework", "Sent back for rework", "hard")
def rework() -> Problem:
    return Problem(
        story=r"""
            Circuit boards reach a soldering station as a Poisson stream of rate $\lambda$. A pass
            takes an exponential time of rate $\mu$. After each pass a board fails its test with
            probability $q$, independently of all else, and goes to the back of the line.
        """,
        questions=[
            Open(
                """
                Show that the number of boards at the station is that of an M/M/1 queue, and say
                when it is stable. Would it change if a failed board were redone at once?
                """,
                points=2,
            ),
            Formula(
                "Find the mean time from a board's first arrival until it passes the test.",
                "1/((1 - q) mu - lambda)",
                symbols={"lambda": (0.5, 1), "mu": (3, 5), "q": (0.1, 0.6)},
                slips={
                    "That is the mean time for one pass, and a board may need several.": (
                        "1/(mu - lambda/(1 - q))"
                    ),
                    "Other boards' repeat passes lengthen the line too.": (
                        "1/((1 - q)(mu - lambda))"
                    ),
                },
            ),
        ],
        hint="Which events change the number of boards at the station, and at what rates?",
        solution=r"""
            **(a)** A failed pass leaves the number of boards as it was, and since passes are
            memoryless it leaves no other trace. The number rises at rate $\lambda$, and while it is
            positive it falls at rate $(1 - q)\mu$. Those are the rates of M/M/1, which is stable
            when $\lambda < (1 - q)\mu$. The argument never asks which board is being soldered, so
            redoing a board at once gives the same process.

            **(b)** With $\rho = \lambda/((1 - q)\mu)$ we have $L = \rho/(1 - \rho)$. New boards
            enter at rate $\lambda$, so by Little's law

            $$W = \frac{L}{\lambda} = \frac{1}{(1 - q)\mu - \lambda}.$$

            Rework hurts more than its share suggests. At $\lambda/\mu = 0.8$, failing one pass in
            ten takes away half of the spare capacity, and doubles $W$.
        """,
    )
