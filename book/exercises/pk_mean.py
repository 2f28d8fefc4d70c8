"""Exercises on the Pollaczek-Khinchine mean formula."""

import math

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

from ._formulas import pk_wait


@define(
    "11-scanner",
    "The emergency scanner",
    "easy",
    rate=steps(2, 4, 0.5),
    mean=range(12, 21),
    sd=range(4, 11),
)
def scanner(rate: float = 3, mean: int = 15, sd: int = 6) -> Problem:
    rho = rate * mean / 60
    require(0.55 < rho < 0.9)
    second = mean**2 + sd**2
    Wq = pk_wait(rate / 60, mean, sd)
    memoryless = pk_wait(rate / 60, mean, mean)
    return Problem(
        story="""
            Patients are sent to an emergency department's CT scanner as a Poisson stream of
            <<rate>> an hour. A scan takes <<mean>> minutes on average, with a standard deviation of
            <<sd>> minutes.
        """,
        questions=[
            Numeric(
                "How long does a patient wait for the scanner, on average?",
                Wq,
                unit="minutes",
                slips={
                    "That is the time in the system; the question asks for the wait.": Wq + mean,
                    "That is for exponential scans, whose sd equals their mean.": memoryless,
                    "You have used the variance for E[S²]. Add the squared mean.": (
                        Wq * sd**2 / second
                    ),
                    "You have used the squared mean for E[S²]. Add the variance.": (
                        Wq * mean**2 / second
                    ),
                },
            )
        ],
        hint="Work in minutes throughout, and find $E[S^2]$ first.",
        solution=r"""
            In minutes, $\lambda = <<rate>>/60$ and $\rho = \lambda E[S] = <<rho>>$. The second
            moment is the squared mean plus the variance: $E[S^2] = <<mean>>^2 + <<sd>>^2 =
            <<second>>$. So

            $$W_q = \frac{\lambda E[S^2]}{2(1 - \rho)} = <<Wq>> \text{ minutes}.$$

            M/M/1 would predict <<memoryless:3>> minutes. Scans are much more regular than
            exponential times, and ignoring that might buy a second scanner too soon.
        """,
        values=locals(),
    )


@define("11-clockwork", "True or false: like clockwork", "easy")
def clockwork() -> Problem:
    return Problem(
        story="""
            Cars reach a car wash as a Poisson stream, and are washed by hand in exponential times.
            A salesman offers a machine with the same mean time and no variation at all. "It halves
            the mean wait," he says, "so only half as many drivers will have to wait."
        """,
        questions=[
            Choice(
                "True or false, and why?",
                {
                    "True: the mean wait is proportional to the share who wait.": (
                        "It is that share times the mean wait of those who do. Which has changed?"
                    ),
                    "False: with no variation, nobody will wait at all.": (
                        "Arrivals are still random, and some will come during a wash."
                    ),
                    "False: the utilization is the same, so the mean wait is too.": (
                        "The mean wait depends on the second moment as well as on ρ."
                    ),
                    "False: just as many will wait, but for half as long.": CORRECT,
                },
            )
        ],
        hint="A driver waits if the bay is busy. What share of the time is that, before and after?",
        solution=r"""
            False, though he starts well. With mean $m$, an exponential time has $E[S^2] = 2m^2$ and
            a constant one has $E[S^2] = m^2$, so the mean wait is indeed halved.

            But a driver waits whenever the bay is busy, and Poisson arrivals find it busy with
            probability $\rho = \lambda m$, whatever the law of the service. Steadiness makes waits
            shorter. Only speed makes them rarer.
        """,
    )


@define(
    "11-bunched-trams",
    "Bunched trams",
    "medium",
    short=range(1, 6),
    long=range(12, 25),
)
def bunched_trams(short: int = 2, long: int = 18) -> Problem:
    cycle = short + long
    mean = cycle / 2
    second = (short**2 + long**2) / 2
    in_long = long / cycle
    wait = second / (2 * mean)
    even = mean / 2
    return Problem(
        story="""
            Trams leave the depot every <<mean>> minutes, but by the time they reach your stop they
            have bunched into pairs: the gaps are <<short>> and <<long>> minutes by turns. You come
            to the stop at a random moment.
        """,
        questions=[
            Probability(
                "What is the chance that you come during a long gap?",
                in_long,
                slips={"Half of the gaps are long, but they fill more than half the time.": 0.5},
            ),
            Numeric(
                "What is your mean wait?",
                wait,
                unit="minutes",
                slips={
                    "That is half the mean gap. You are likelier to land in a long one.": even,
                    "That is the whole gap that you land in. You wait for part of it.": 2 * wait,
                },
            ),
        ],
        hint="Draw the time to the next tram against the clock, and find its mean height.",
        solution=r"""
            **(a)** Of every <<cycle>> minutes, <<long>> lie in a long gap: a share of <<in_long>>.

            **(b)** The time to the next tram is a sawtooth. Each cycle has two triangles, and the
            mean height is their area over the cycle's length:

            $$\frac{<<short>>^2/2 + <<long>>^2/2}{<<cycle>>} = <<wait>> \text{ minutes}.$$

            This is $E[S^2]/(2E[S])$, the mean residual time, with gaps in place of services.
            Evenly spaced trams would give <<even>> minutes. So holding back the second tram of a
            pair shortens the mean wait at the stop, without adding a single tram.
        """,
        values=locals(),
    )


@define(
    "11-kiln",
    "Find the error: the kiln",
    "medium",
    rate=steps(1.5, 3, 0.5),
    mean=range(6, 11),
    sd=range(2, 6),
)
def kiln(rate: float = 2, mean: int = 9, sd: int = 3) -> Problem:
    mu = 24 / mean
    rho = rate / mu
    require(0.5 < rho < 0.9)
    scv = (sd / mean) ** 2
    Lq = rate / 24 * pk_wait(rate / 24, mean, sd)
    claimed = Lq * mu**2
    return Problem(
        story=r"""
            Loads reach a works' kiln as a Poisson stream of <<rate>> a day, round the clock. A
            firing takes <<mean>> hours on average, with a standard deviation of <<sd>> hours. An
            engineer estimates the line from some old lecture notes:

            1. Per day, $\mu = 24/<<mean>> = <<mu>>$, so $\rho = <<rho>>$.
            2. The squared coefficient of variation is
               $\sigma^2\mu^2 = (<<sd>>/<<mean>>)^2 = <<scv>>$.
            3. The mean line is $L_q = \lambda^2(1 + \sigma^2\mu^2)/(2(1 - \rho))$.
            4. That makes <<claimed>> loads.
        """,
        questions=[
            Choice(
                "Which is the first step that is wrong?",
                {
                    "Step 1": "Both rates are per day, so this is sound.",
                    "Step 2": "This is the variance over the squared mean, in any unit of time.",
                    "Step 3": CORRECT,
                    "Step 4": "The arithmetic follows from the step before.",
                },
            ),
            Numeric(
                "What is the mean number of loads in line?",
                Lq,
                unit="loads",
                slips={
                    "That is the engineer's answer.": claimed,
                    "That is the number in the system. Leave out the load in the kiln.": Lq + rho,
                },
            ),
        ],
        hint="Would the engineer get the same number of loads by working in hours?",
        solution=r"""
            **(a)** Step 3. A number of loads cannot depend on the unit of time, but $\lambda^2$
            does, and nothing else in that formula does. From $L_q = \lambda W_q$, the numerator is

            $$\lambda^2 E[S^2] = \lambda^2(1/\mu^2 + \sigma^2) = \rho^2(1 + \sigma^2\mu^2).$$

            The notes have $\lambda^2$ where $\rho^2$ belongs.

            **(b)**

            $$L_q = \frac{<<rho>>^2\,(1 + <<scv>>)}{2(1 - <<rho>>)} = <<Lq>>.$$

            Check the units of any formula that you did not derive yourself.
        """,
        values=locals(),
    )


@define("11-tape-library", "The tape library", "medium")
def tape_library() -> Problem:
    return Problem(
        story=r"""
            An archive's tape drive gets requests as a Poisson stream of rate $\lambda$. A file is
            equally likely to be anywhere on its tape, so a request takes a time that is uniform
            between 0 and $b$.
        """,
        questions=[
            Formula(
                "Derive the mean wait in line.",
                "lambda b^2/(3 (2 - lambda b))",
                symbols={"lambda": (0.2, 0.9), "b": (0.5, 2)},
                slips={
                    "You have used the variance for E[S²].": "lambda b^2/(12 (2 - lambda b))",
                    "You have used the squared mean for E[S²].": "lambda b^2/(4 (2 - lambda b))",
                    "The mean service time is b/2, so ρ = λb/2.": "lambda b^2/(6 (1 - lambda b))",
                },
            ),
            Formula(
                """
                A request finds the drive busy. Find the density, at $u$ between 0 and $b$, of the
                time that the request in service still needs.
                """,
                "2 (b - u)/b^2",
                symbols={"b": (2, 4), "u": (0.1, 1.9)},
                slips={
                    "That is μB(u). The residual density is μ(1 − B(u)).": "2 u/b^2",
                    "That is the density of a whole service.": "1/b",
                    "That is 1 − B(u). Divide by the mean, so that it integrates to 1.": "1 - u/b",
                },
            ),
        ],
        hint="A service passes through the point where $u$ is left only if it is longer than $u$.",
        solution=r"""
            **(a)** Here $E[S] = b/2$ and $E[S^2] = \int_0^b u^2\,du/b = b^2/3$. So
            $\rho = \lambda b/2$, and

            $$W_q = \frac{\lambda b^2/3}{2(1 - \lambda b/2)}
            = \frac{\lambda b^2}{3(2 - \lambda b)}.$$

            **(b)** A service spends a time $du$ with between $u$ and $u + du$ left if it is longer
            than $u$, and otherwise none. That has probability $1 - B(u) = 1 - u/b$. Dividing by the
            mean length of a service turns this into a share of the busy time:

            $$\frac{1 - B(u)}{E[S]} = \frac{2(b - u)}{b^2}.$$

            A residual density can never rise with $u$. This one has mean $b/3$, which agrees with
            $E[S^2]/(2E[S])$.
        """,
    )


@define(
    "11-rare-reports",
    "One query in a hundred",
    "medium",
    rate=range(20, 41, 5),
    quick=range(8, 15),
    slow=range(600, 1401, 100),
)
def rare_reports(rate: int = 30, quick: int = 10, slow: int = 1000) -> Problem:
    mean = 0.99 * quick + 0.01 * slow
    second = 0.99 * quick**2 + 0.01 * slow**2
    lam = rate / 1000
    rho = lam * mean
    require(rho < 0.85)
    Wq = pk_wait(lam, mean, math.sqrt(second - mean**2))
    after = pk_wait(0.99 * lam, quick, 0)
    rho_after = 0.99 * lam * quick
    blame = 0.01 * slow**2 / second
    return Problem(
        story="""
            A database runs queries one at a time, in order. They come as a Poisson stream of
            <<rate>> a second. Each is, independently, a look-up that takes exactly <<quick>> ms,
            or, one time in a hundred, a report that takes exactly <<slow>> ms.
        """,
        questions=[
            Numeric(
                "What is the mean wait in line?",
                Wq,
                unit="ms",
                slips={
                    "Each kind takes a fixed time, but their mixture varies.": pk_wait(
                        lam, mean, 0
                    ),
                    "That is M/M/1. These times vary far more.": pk_wait(lam, mean, mean),
                },
            ),
            Numeric(
                "The reports are moved to another machine. What is the look-ups' mean wait now?",
                after,
                unit="ms",
                slips={
                    "That is the time in the system; the question asks for the wait.": after
                    + quick,
                    "The look-ups take a constant time, not an exponential one.": 2 * after,
                },
            ),
        ],
        hint="Each moment of a mixture is the weighted mean of the moments of its parts.",
        solution=r"""
            **(a)** In milliseconds, $\lambda = <<lam>>$, $E[S] = <<mean>>$ and $\rho = <<rho>>$.
            The second moment is

            $$E[S^2] = 0.99 \times <<quick>>^2 + 0.01 \times <<slow>>^2 = <<second>>,$$

            so $W_q = \lambda E[S^2]/(2(1 - \rho)) = <<Wq>>$ ms.

            **(b)** What remains is M/D/1, with 99% of the arrivals and $\rho = <<rho_after>>$:

            $$W_q = \frac{\rho \times <<quick>>}{2(1 - \rho)} = <<after>> \text{ ms}.$$

            The reports were 1% of the queries but <<blame:3%>> of $E[S^2]$. A long job counts
            twice over: more arrivals land behind it, and each of them waits longer.
        """,
        values=locals(),
    )


@define(
    "11-robot-picker",
    "How slow may the robot be?",
    "hard",
    rate=range(24, 49, 2),
    sd=range(45, 106, 15),
)
def robot_picker(rate: int = 36, sd: int = 90) -> Problem:
    lam = rate / 3600
    Wq = pk_wait(lam, 60, sd)
    seconds = math.sqrt(Wq**2 + 2 * Wq / lam) - Wq
    rho, rho_robot = lam * 60, lam * seconds
    return Problem(
        story="""
            Orders reach a warehouse's picking station as a Poisson stream of <<rate>> an hour. A
            person picks an order in 60 seconds on average, with a standard deviation of <<sd>>
            seconds. A robot would take the same time $d$ for every order.
        """,
        questions=[
            Numeric(
                "What is the largest $d$ that would not lengthen the mean wait in line?",
                seconds,
                unit="seconds",
                slips={
                    "That matches E[S²], but a slower robot also raises ρ.": math.hypot(60, sd),
                    "That only keeps the queue stable.": 1 / lam,
                    "A robot of the same speed does better, so it can afford to be slower.": 60,
                },
                points=2,
            )
        ],
        hint="Find the person's $W_q$. In the robot's, $d$ appears both above and below the line.",
        solution=r"""
            In seconds, $\lambda = <<lam>>$. The person has $\rho = <<rho>>$ and
            $E[S^2] = 60^2 + <<sd>>^2$, which give a mean wait of $w = <<Wq>>$ seconds. The robot's
            wait rises with $d$, and equals $w$ when

            $$\frac{\lambda d^2}{2(1 - \lambda d)} = w, \quad\text{or}\quad
            d^2 + 2wd - \frac{2w}{\lambda} = 0.$$

            The positive root is $d = \sqrt{w^2 + 2w/\lambda} - w = <<seconds>>$ seconds.

            That robot is busy <<rho_robot:2%>> of the time, against the person's <<rho:2%>>, with
            the same line. But an order's *total* time is now longer, by the extra picking time.
            Agree on the measure before comparing servers.
        """,
        values=locals(),
    )


@define("11-night-porter", "The porter's rounds", "hard")
def night_porter() -> Problem:
    return Problem(
        story=r"""
            Guests come to a hotel's desk as a Poisson stream of rate $\lambda$, and the night
            porter serves them in order, in independent times $S$. Whenever the desk is clear, he
            leaves on a round of the building that takes exactly $v$. If nobody is waiting when he
            returns, he sets off on another. Write $\rho = \lambda E[S] < 1$.
        """,
        questions=[
            Open(
                """
                Adapt the mean-value argument to this desk. What must an arriving guest wait for,
                and what share of the time is the porter on a round?
                """,
                points=2,
            ),
            Formula(
                "Find the mean wait.",
                "lambda E[S^2]/(2 (1 - rho)) + v/2",
                symbols={
                    "lambda": (0.2, 0.8),
                    "E[S]": (0.5, 1),
                    "E[S^2]": (1, 3),
                    "v": (0.5, 3),
                    "rho": "lambda E[S]",
                },
                slips={
                    "That is for a porter who never leaves.": "lambda E[S^2]/(2 (1 - rho))",
                    "He is on a round for only a share 1 − ρ of the time.": (
                        "(lambda E[S^2] + v)/(2 (1 - rho))"
                    ),
                    "A guest waits for only part of a round.": "lambda E[S^2]/(2 (1 - rho)) + v",
                },
                points=2,
            ),
        ],
        hint="The sawtooth now has two kinds of triangle, and no gaps between them.",
        solution=r"""
            **(a)** A guest waits for the porter to finish what he is doing, be it a service or a
            round, and then for everyone in line. No new round starts while she is there. As Poisson
            arrivals see time averages,

            $$W_q = E[R] + L_q E[S],$$

            where $R$ is the time left of his present task. Every guest is served in the end,
            so he still serves for a share $\rho$ of the time, and is on a round for the other
            $1 - \rho$. Services add $\lambda E[S^2]/2$ to $E[R]$, as before. A round in progress
            has $v/2$ left on average, so

            $$E[R] = \frac{\lambda E[S^2]}{2} + (1 - \rho)\frac{v}{2}.$$

            **(b)** Little's law gives $L_q E[S] = \rho W_q$, so $W_q = E[R]/(1 - \rho)$:

            $$W_q = \frac{\lambda E[S^2]}{2(1 - \rho)} + \frac{v}{2}.$$

            The rounds add half a round to the mean wait, whatever the load. On a busy night few
            guests meet a round themselves, but the delay is handed down the line.
        """,
    )
