"""Exercises on general arrivals."""

from qtheory import GM1, Deterministic, Gamma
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
    "16-ultrasound-list",
    "The ultrasound list",
    "easy",
    first=range(24, 33, 2),
    fourth=range(27, 36, 2),
)
def ultrasound_list(first: int = 28, fourth: int = 31) -> Problem:
    scans = [first, 17, 6, fourth]
    waits, idle = [0], 0
    for scan in scans:
        idle += max(0, 20 - waits[-1] - scan)
        waits.append(max(0, waits[-1] + scan - 20))
    return Problem(
        story="""
            Five patients are booked for an ultrasound scan, 20 minutes apart, and all are on time.
            The first is seen at once. The first four scans take <<first>>, 17, 6 and <<fourth>>
            minutes.
        """,
        questions=[
            Numeric(
                "How long does the fifth patient wait?",
                waits[4],
                unit="minutes",
                slips={
                    "Idle time cannot be saved up: a wait never goes below zero.": sum(scans) - 80
                },
            ),
            Numeric(
                "For how long is the scanner idle between the first scan and the fifth?",
                idle,
                unit="minutes",
                slips={"The third patient started late, which used up some of that slack.": 14},
            ),
        ],
        hint="Apply Lindley's recursion four times, and note what the maximum cuts off.",
        solution=r"""
            **(a)** Each wait is the one before, plus that patient's scan, less 20, or zero if that
            is negative. The waits are 0, <<waits[1]>>, <<waits[2]>>, <<waits[3]>> and <<waits[4]>>
            minutes.

            **(b)** The maximum acts once, after the third scan. The scanner is then idle for
            $20 - <<waits[2]>> - 6 = <<idle>>$ minutes. That time is lost, and does nothing to
            offset the long scan that follows.
        """,
        values=locals(),
    )


@define(
    "16-stamping-press",
    "The stamping press",
    "easy",
    minutes=steps(8, 9.2, 0.2),
    gap_sd=[4, 6, 7, 13, 15],
)
def stamping_press(minutes: float = 9, gap_sd: int = 6) -> Problem:
    rho = minutes / 10
    ca, cs = gap_sd / 10, 3 / minutes
    variability = (ca**2 + cs**2) / 2
    markov = rho / (1 - rho) * minutes
    alone = variability * markov
    all_busy = 2 * rho**2 / (1 + rho)
    shared = variability * all_busy * minutes / (2 - 2 * rho)
    return Problem(
        story="""
            Batches reach a press with independent gaps of mean 10 minutes and standard deviation
            <<gap_sd>>. Pressing a batch takes <<minutes>> minutes on average, with a standard
            deviation of 3.
        """,
        questions=[
            Numeric(
                "Estimate the mean wait by Kingman's approximation.",
                alone,
                unit="minutes",
                slips={
                    "Square the coefficients of variation.": (ca + cs) / 2 * markov,
                    "That is the M/M/1 wait. Multiply by the variability factor.": markov,
                },
            ),
            Numeric(
                r"""
                Batches now come twice as often, with the same $c_a^2$, and two presses share one
                line. Estimate the mean wait by the Allen–Cunneen approximation. With two servers,
                Erlang's $C$ is $2\rho^2/(1 + \rho)$.
                """,
                shared,
                unit="minutes",
                slips={"That is one press of twice the speed. Start from M/M/2.": alone / 2},
            ),
        ],
        hint="Find the wait of the Markov queue with the same means, and then scale it.",
        solution=r"""
            The load is $\rho = <<rho>>$ in both cases. With $c_a = <<ca>>$ and $c_s = <<cs>>$, the
            variability factor is $(c_a^2 + c_s^2)/2 = <<variability>>$.

            **(a)** The M/M/1 wait is $\rho E[S]/(1 - \rho) = <<markov>>$ minutes, so
            $W_q \approx <<alone>>$ minutes.

            **(b)** $C = <<all_busy>>$ and $c - a = 2(1 - \rho)$, so

            $$W_q \approx <<variability>> \times \frac{<<all_busy>> \times <<minutes>>}
            {2(1 - <<rho>>)} = <<shared>> \text{ minutes}.$$

            Both are approximations, and only their first digit or two should be believed.
        """,
        values=locals(),
    )


@define("16-busy-on-arrival", "True or false: busy when you come", "easy")
def busy_on_arrival() -> Problem:
    return Problem(
        story="""
            A printer with exponential printing times is busy 60% of the time. Jobs come in bursts:
            the gaps are independent, with a gamma law whose standard deviation is twice its mean.
            The help desk says: "So 60% of jobs have to wait."
        """,
        questions=[
            Choice(
                "True or false, and why?",
                {
                    "True: arrivals see time averages.": "That needs Poisson arrivals.",
                    "True: the printing times are memoryless.": (
                        "That makes the number found geometric, but does not fix its ratio."
                    ),
                    "False: fewer wait, as the long gaps let the printer catch up.": (
                        "Only one job ends each long gap. When do all the others come?"
                    ),
                    "False: more wait, as most jobs come just after another job.": CORRECT,
                },
            )
        ],
        hint="Picture a time line. Where are most of the jobs, and where is most of the time?",
        solution=r"""
            False. The printer's idle time lies in the long gaps, which hold much of the time and
            few of the jobs. Most jobs come in a burst, and find the printer busy with the one
            before. The share who wait is the root $\rho_a$ of the G/M/1 equation, which is 0.82
            here. With a timetable it would be below 60%.
        """,
    )


@define("16-weather-images", "Images on the dot", "medium", seconds=range(30, 53, 2))
def weather_images(seconds: int = 42) -> Problem:
    rho = seconds / 60
    queue = GM1(interarrival=Deterministic(60), service_rate=1 / seconds)
    root, wait, late = queue.prob_wait, queue.Wq, queue.wait.sf(60)
    poisson = seconds * rho / (1 - rho)
    return Problem(
        story="""
            A weather satellite sends one image exactly every minute. A computer processes them in
            order, in exponential times with a mean of <<seconds>> seconds.
        """,
        questions=[
            Probability(
                "What share of the images have to wait?",
                root,
                slips={"That is the utilization. These arrivals do not see time averages.": rho},
            ),
            Numeric(
                "What is the mean wait?",
                wait,
                unit="seconds",
                slips={
                    "That is Kingman's approximation. Use the exact root.": poisson / 2,
                    "That is the mean stay, processing included.": queue.W,
                },
                follows=["<<seconds>> * a/(1 - a)"],
            ),
            Probability(
                "What share are still waiting to start when the next image comes?",
                late,
                slips={"That includes the images that are being processed by then.": root},
                follows=["a * exp(-60 * (1 - a)/<<seconds>>)"],
            ),
        ],
        hint=r"Here $A^*(s) = e^{-60s}$. Iterate the G/M/1 equation from 0 until it settles.",
        solution=r"""
            **(a)** The equation is $\rho_a = e^{-60(1 - \rho_a)/<<seconds>>}$, and its root below
            1 is $\rho_a = <<root>>$.

            **(b)** $W_q = <<seconds>>\,\rho_a/(1 - \rho_a) = <<wait>>$ seconds. With Poisson
            arrivals it would be <<poisson:3>>.

            **(c)** $P(T_q > 60) = \rho_a\,e^{-60\mu(1 - \rho_a)}$. By the equation in (a), the
            exponential is $\rho_a$ again, so this is $\rho_a^2 = <<late>>$. It is just the chance
            that the next image finds two or more present.
        """,
        values=locals(),
    )


@define("16-paint-booth", "Find the error: the paint booth", "medium", minutes=steps(5.5, 8, 0.5))
def paint_booth(minutes: float = 7.5) -> Problem:
    rho = minutes / 10
    root = round(GM1(interarrival=Gamma(mean=10, sd=5), service_rate=1 / minutes).prob_wait, 4)
    L = rho / (1 - root)
    claimed, found = L * minutes, root / (1 - root)
    wait = found * minutes
    return Problem(
        story=r"""
            Doors reach a paint booth with independent gaps, fairly regular, of mean 10 minutes.
            Painting is exponential with a mean of <<minutes>> minutes. The root of the G/M/1
            equation is $\rho_a = <<root>>$. A planner finds the mean wait:

            1. The booth is busy for a share $\rho = <<rho>>$ of the time.
            2. The mean number present over time is $L = \rho/(1 - \rho_a) = <<L>>$.
            3. So an arriving door finds <<L>> doors ahead of it, on average.
            4. Each needs <<minutes>> minutes more on average, so $W_q = <<claimed>>$ minutes.
        """,
        questions=[
            Choice(
                "Which is the first step that is wrong?",
                {
                    "Step 1": "Utilization is λE[S] for any arrivals.",
                    "Step 2": "That is Little's law applied to the G/M/1 mean stay.",
                    "Step 3": CORRECT,
                    "Step 4": "Painting is memoryless, so even the door in the booth needs that.",
                },
            ),
            Numeric(
                "What is the right mean wait?",
                wait,
                unit="minutes",
                slips={
                    "That is the planner's answer, which uses the time average.": claimed,
                    "That is the mean stay, painting included.": wait + minutes,
                },
            ),
        ],
        hint="Which step would need Poisson arrivals?",
        solution=r"""
            **(a)** Step 3 assumes that arrivals see time averages. Regular ones see less.

            **(b)** An arrival finds a geometric number with the mean
            $\rho_a/(1 - \rho_a) = <<found>>$. So $W_q = <<found>> \times <<minutes>> = <<wait>>$
            minutes.
        """,
        values=locals(),
    )


@define(
    "16-berth-schedule", "A promise that must hold", "medium", sd=range(4, 9), limit=[2, 3, 5, 6]
)
def berth_schedule(sd: int = 6, limit: int = 3) -> Problem:
    slack = sd**2 / (2 * limit)
    require(slack < 12)
    gap = 20 + slack
    rho = 20 / gap
    return Problem(
        story="""
            Tankers are to call at one berth at equal intervals, exactly on time. Unloading times
            are independent, with a mean of 20 hours and a standard deviation of <<sd>>. Nothing
            else is known of their law. The port must guarantee a mean wait of at most <<limit>>
            hours.
        """,
        questions=[
            Numeric(
                "What is the shortest interval for which Kingman's bound guarantees that?",
                gap,
                unit="hours",
                slips={
                    "That is the slack. Add the unloading time.": slack,
                    "The bound has a 2 in its denominator.": 20 + 2 * slack,
                },
                points=2,
            ),
            Probability(
                "For what share of the time is the berth then in use?",
                rho,
                slips={"That is the share of time that it is idle.": 1 - rho},
            ),
        ],
        hint=r"Divide the top and the bottom of the bound by $\lambda$.",
        solution=r"""
            **(a)** With an interval $d$, we have $\sigma_a = 0$ and $(1 - \rho)/\lambda = d - 20$.
            The bound is $\sigma^2/(2(d - 20))$, and it equals <<limit>> at

            $$d = 20 + \frac{<<sd>>^2}{2 \times <<limit>>} = <<gap>> \text{ hours}.$$

            **(b)** $\rho = 20/<<gap>> = <<rho>>$.

            The true wait will be less than promised, often much less. That is the price of a
            guarantee that holds for every law. Halving the standard deviation would cut the slack
            to a quarter.
        """,
        values=locals(),
    )


@define("16-taking-turns", "Taking turns", "hard")
def taking_turns() -> Problem:
    return Problem(
        story=r"""
            Requests come as a Poisson stream to a load balancer, which sends them to two servers in
            strict turn. Each server has its own line, exponential service of rate $\mu$, and a
            utilization $\rho < 1$.
        """,
        questions=[
            Formula(
                r"Find the share of requests that have to wait, in terms of $\rho$.",
                "(1 + 4 rho - sqrt(1 + 8 rho))/2",
                symbols={"rho": (0.3, 0.9)},
                slips={
                    "That is for a split at random. Taking turns is more regular.": "rho",
                    "That root is above 1. Take the other.": "(1 + 4 rho + sqrt(1 + 8 rho))/2",
                },
                points=3,
            )
        ],
        hint=r"""
            A gap at one server is the sum of two exponential gaps. The equation for $\rho_a$ is a
            cubic, and you know one of its roots.
        """,
        solution=r"""
            The whole stream has the rate $2\rho\mu$, and a server's gap is the sum of two of its
            gaps. So $A^*(s) = (2\rho\mu/(2\rho\mu + s))^2$. With $y = 1 - \rho_a$, the G/M/1
            equation becomes

            $$(1 - y)(2\rho + y)^2 = 4\rho^2.$$

            Expand, and divide out the root $y = 0$. That leaves
            $y^2 + (4\rho - 1)\,y - 4\rho(1 - \rho) = 0$, whose positive root gives

            $$\rho_a = \frac{1 + 4\rho - \sqrt{1 + 8\rho}}{2}.$$

            At $\rho = 0.8$ this is 0.74, and the mean wait is 2.8 service times. A random split
            would give 4. The balancer gains that much without ever looking at the lines.
        """,
    )


@define("16-clockwork-is-best", "Nothing beats a timetable", "hard")
def clockwork_is_best() -> Problem:
    return Problem(
        story=r"""
            A bakery sends trays to one decorator, who works in exponential times of rate $\mu$. The
            gaps between trays are independent, with any law that the bakery likes, but their mean
            must be $1/\lambda > 1/\mu$.
        """,
        questions=[
            Open(
                r"""
                Prove that constant gaps give the least mean wait. You may use Jensen's inequality:
                $E[f(A)] \ge f(E[A])$ for a convex function $f$.
                """,
                points=3,
            )
        ],
        hint="Compare the two curves whose crossings with the diagonal are the roots.",
        solution=r"""
            For any law of the gaps, let $g(x) = E[e^{-\mu(1 - x)A}]$, and let $d(x)$ be the same
            function for constant gaps. The exponential is convex in $A$, so $g(x) \ge d(x)$.

            Let $x_0$ be the root for constant gaps. For $0 \le x < x_0$ the curve $d$ is above the
            diagonal, so $g(x) \ge d(x) > x$. Hence $g$ has no root there, and its root satisfies
            $\rho_a \ge x_0$.

            The mean wait $\rho_a/(\mu(1 - \rho_a))$ rises with $\rho_a$, so constant gaps make it
            least. The same goes for $P(T_q > t)$ at every $t$.
        """,
    )
