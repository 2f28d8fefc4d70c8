"""Exercises on transients, rush hours and the errors of a simulation."""

import math
import statistics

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
    "18-border-post",
    "The border post",
    "easy",
    rush=range(400, 561, 20),
    quiet=range(100, 241, 20),
    minutes=range(30, 91, 15),
)
def border_post(rush: int = 480, quiet: int = 180, minutes: int = 45) -> Problem:
    gain, loss = rush - 300, 300 - quiet
    hours = minutes / 60
    peak = gain * hours
    clearing = 60 * peak / loss
    longest = peak / 5
    return Problem(
        story="""
            A border post can check 300 cars an hour. On a holiday morning, cars come at <<rush>> an
            hour for <<minutes>> minutes, and at <<quiet>> an hour before and after. Use the fluid
            approximation.
        """,
        questions=[
            Numeric(
                "How many cars are in the backlog at its worst?",
                peak,
                unit="cars",
                slips={"That is all who came in the rush. Some have been checked.": rush * hours},
            ),
            Numeric(
                "How long after the end of the rush is the backlog gone?",
                clearing,
                unit="minutes",
                slips={"Cars keep coming while the backlog drains.": longest},
            ),
        ],
        hint="The backlog changes at the arrival rate less the service rate.",
        solution=r"""
            **(a)** The backlog grows at $<<rush>> - 300 = <<gain>>$ cars an hour for <<minutes>>
            minutes, and reaches <<peak>> cars.

            **(b)** Then it falls at $300 - <<quiet>> = <<loss>>$ an hour, which takes <<clearing>>
            minutes.

            The last car of the rush waits only <<longest>> minutes, since those behind it do not
            hold it up. The jam lasts longer than anybody's wait in it.
        """,
        values=locals(),
    )


@define("18-worst-moment", "True or false: the worst moment", "easy")
def worst_moment() -> Problem:
    return Problem(
        story="""
            Arrivals at an airport's security check rise smoothly to a peak at seven in the morning,
            and then fall. They are more than the lanes can handle from six until eight. The
            duty manager says, "The line is longest at seven, when most people are arriving."
        """,
        questions=[
            Choice(
                "True or false, and why?",
                {
                    "True: the line rises and falls with the arrival rate.": (
                        "That holds only if the load is below 1 and changes slowly."
                    ),
                    "False: it is longest at about eight, when it stops growing.": CORRECT,
                    "False: it is longest at about six, when the overload begins.": (
                        "At six the backlog has only begun to build."
                    ),
                    "False: with a load above 1, it never stops growing.": (
                        "The overload does not last for ever."
                    ),
                },
            )
        ],
        hint="At half past seven, are more people joining the line or leaving it?",
        solution=r"""
            False. The backlog's *slope* is $\lambda(t) - \mu$, so at seven it is growing fastest.
            It goes on growing as long as arrivals exceed capacity, which is until eight. A manager
            who sends staff on a break once arrivals begin to fall does so before the worst.
        """,
    )


@define(
    "18-charger",
    "Is the charger free yet?",
    "medium",
    rate=steps(1, 3, 0.5),
    charge=range(30, 61, 5),
    later=range(10, 26, 5),
)
def charger(rate: float = 2, charge: int = 40, later: int = 15) -> Problem:
    mu = 60 / charge
    steady = mu / (rate + mu)
    relaxation = 60 / (rate + mu)
    free = steady * -math.expm1(-later / relaxation)
    return Problem(
        story="""
            A village has one charger for electric cars. Drivers come as a Poisson stream of
            <<rate>> an hour, and drive on if it is taken. A charge takes an exponential time with a
            mean of <<charge>> minutes. Your phone shows that the charger is taken now, and you are
            <<later>> minutes away.
        """,
        questions=[
            Numeric(
                "What is the relaxation time?",
                relaxation,
                unit="minutes",
                slips={"Arrivals help the charger to forget its state too.": charge},
            ),
            Probability(
                "What is the chance that the charger is free when you get there?",
                free,
                slips={
                    "That is the steady state, which ignores what you know.": steady,
                    "This car may leave, and another take its place.": -math.expm1(-later / charge),
                    "That is the chance that it is taken.": 1 - free,
                },
                follows=["<<steady>> * (1 - exp(-<<later>>/a))"],
            ),
        ],
        hint="This is M/M/1/1, started from $q = 1$.",
        solution=r"""
            **(a)** Per hour, $\lambda = <<rate>>$ and $\mu = <<mu>>$. So
            $\tau = 1/(\lambda + \mu)$, which is <<relaxation>> minutes.

            **(b)** The chance of a free charger starts at 0 and relaxes to
            $\mu/(\lambda + \mu) = <<steady>>$:

            $$P_0(t) = <<steady>>\,\bigl(1 - e^{-<<later>>/<<relaxation>>}\bigr) = <<free>>.$$

            From more than about three relaxation times away, the phone tells you almost nothing.
        """,
        values=locals(),
    )


@define(
    "18-five-runs",
    "Five runs of a clinic",
    "medium",
    waits=[
        [21, 27, 18, 30, 24],
        [35, 28, 41, 33, 38],
        [12, 17, 14, 11, 16],
        [44, 52, 39, 57, 48],
        [19, 15, 26, 22, 23],
    ],
    target=steps(0.5, 1.5, 0.25),
)
def five_runs(waits: list[int] = [21, 27, 18, 30, 24], target: float = 1) -> Problem:  # noqa: B006
    listed = ", ".join(map(str, waits))
    mean, sd = statistics.fmean(waits), statistics.stdev(waits)
    half = 2.776 * sd / math.sqrt(5)
    runs = (2 * sd / target) ** 2
    # A reader may well round the runs up, which must give the same as rounding to the nearest.
    require(runs > 30 and math.ceil(runs - 1e-9) == round(runs))
    return Problem(
        story="""
            You simulate a walk-in clinic in five independent runs, each of one whole day.
            The days' mean waits are <<listed>> minutes. Take such means to be roughly normal. The
            97.5% point of Student's law with four degrees of freedom is 2.776.
        """,
        questions=[
            Numeric(
                "How far does the 95% interval reach on each side of the overall mean?",
                half,
                unit="minutes",
                slips={
                    "With five values, use Student's point and not 1.96.": half * 1.96 / 2.776,
                    "Divide the sum of squares by k − 1, not by k.": half * math.sqrt(0.8),
                    "The mean of five varies less than one day does.": 2.776 * sd,
                },
            ),
            Numeric(
                """
                About how many such runs in all would bring that down to <<target>> min? With so
                many, take Student's point to be 2.
                """,
                runs,
                unit="runs",
                slips={"The width falls only as the square root of the runs.": 2 * sd / target},
                follows=["<<runs>> * (a/<<half>>)^2"],
            ),
        ],
        hint="Each day is one observation, however many patients it had.",
        solution=r"""
            **(a)** The mean is <<mean>> and the sample standard deviation is $s = <<sd>>$. The
            interval reaches $2.776\,s/\sqrt{5} = <<half>>$ minutes each way.

            **(b)** Solve $2s/\sqrt{k} = <<target>>$ for $k = <<runs>>$. Since $s$ came from only
            five days, look at the interval again when those runs are done.

            No warm-up is wanted here. The real clinic opens empty too.
        """,
        values=locals(),
    )


@define(
    "18-too-sure",
    "Find the error: too sure by far",
    "medium",
    sd=range(80, 121, 10),
    batch_sd=range(12, 21),
)
def too_sure(sd: int = 100, batch_sd: int = 16) -> Problem:
    error = sd / 500
    claimed = 1.96 * error
    half = 2.064 * batch_sd / 5
    ratio = half / claimed
    return Problem(
        story=r"""
            An engineer simulates a busy disk, and reports:

            1. After a long warm-up I recorded 250,000 successive waits. Their mean, 90 ms,
               estimates $W_q$.
            2. Their standard deviation, <<sd>> ms, estimates that of a single wait.
            3. So the mean has a standard error of $<<sd>>/\sqrt{250{,}000} = <<error>>$ ms.
            4. The 95% interval reaches 1.96 standard errors, or <<claimed>> ms, each way.

            Her output also lists the means of 25 successive batches of 10,000 waits. They look
            independent, and have a sample standard deviation of <<batch_sd>> ms. Student's point
            for 25 values is 2.064.
        """,
        questions=[
            Choice(
                "Which is the first step that is wrong?",
                {
                    "Step 1": "A long run's average does converge to the steady mean.",
                    "Step 2": "Dependence slows this estimate, but it aims at the right value.",
                    "Step 3": CORRECT,
                    "Step 4": "This would be sound, given the right standard error.",
                },
            ),
            Numeric(
                "How far should the interval reach each way?",
                half,
                unit="ms",
                slips={
                    "That is the engineer's answer.": claimed,
                    "Divide by the square root of the number of batches.": 5 * half,
                    "That is the standard error. Multiply by Student's point.": batch_sd / 5,
                },
            ),
        ],
        hint="What does the rule of dividing by a square root assume?",
        solution=r"""
            **(a)** Step 3 holds for uncorrelated observations, and successive waits are far from
            that. If it held, the batch means would have a standard deviation of only
            $<<sd>>/\sqrt{10{,}000}$ ms.

            **(b)** From the batches, $2.064 \times <<batch_sd>>/\sqrt{25} = <<half>>$ ms, which is
            <<ratio:2>> times what she claimed.
        """,
        values=locals(),
    )


@define(
    "18-overnight-run",
    "Will it finish overnight?",
    "medium",
    light=range(60, 81, 5),
    heavy=range(94, 99),
    minutes=range(2, 7),
)
def overnight_run(light: int = 80, heavy: int = 98, minutes: int = 3) -> Problem:
    low, high = light / 100, heavy / 100
    idle = (1 - low) / (1 - high)
    factor = (1 + high) / (1 + low) * idle**2
    hours = 4 * factor * minutes / 60
    return Problem(
        story="""
            A detailed simulation of a container crane behaves much like M/M/1. At a utilization of
            <<light>>%, it takes <<minutes>> minutes of computing to find $L$ to within 4%. The
            computing time is proportional to the number of containers simulated.
        """,
        questions=[
            Numeric(
                "How long will it take to find $L$ to within 2% at a utilization of <<heavy>>%?",
                hours,
                unit="hours",
                slips={
                    "Halving the error takes four times the run, not twice.": hours / 2,
                    "That keeps the error at 4%.": hours / 4,
                    "The idle share enters as its square.": hours / idle,
                    "Nearly: the factor 1 + ρ changes too.": 4 * idle**2 * minutes / 60,
                },
                points=2,
            )
        ],
        hint="Take the ratio of the two run lengths, so that the constants cancel.",
        solution=r"""
            The customers needed are proportional to $(1 + \rho)/(\epsilon^2(1 - \rho)^2)$. The
            heavier load multiplies them by

            $$\frac{1 + <<high>>}{1 + <<low>>}\left(\frac{1 - <<low>>}{1 - <<high>>}\right)^2
            = <<factor>>,$$

            and the halved error by 4. So <<minutes>> minutes become <<hours>> hours.
        """,
        values=locals(),
    )


@define("18-car-park", "The car park fills", "hard")
def car_park() -> Problem:
    return Problem(
        story=r"""
            A car park is so large that it never fills. Cars come as a Poisson stream of rate
            $\lambda$, and each stays for an independent exponential time with rate $\mu$. At time 0
            it holds $n$ cars.
        """,
        questions=[
            Formula(
                "Find the mean number of cars at time $t$, by solving a differential equation.",
                "lambda/mu + (n - lambda/mu) exp(-mu t)",
                symbols={"lambda": (2, 5), "mu": (0.5, 1.5), "n": range(1, 9), "t": (0.3, 1.5)},
                slips={
                    "That is for an empty start.": "(lambda/mu) (1 - exp(-mu t))",
                    "The first cars leave too.": "n + (lambda/mu) (1 - exp(-mu t))",
                    "Here the arrival rate does not depend on the state, so it is not in τ.": (
                        "lambda/mu + (n - lambda/mu) exp(-(lambda + mu) t)"
                    ),
                },
                points=2,
            ),
            Choice(
                "The arrival rate doubles. What happens to the relaxation time?",
                {
                    "It halves.": "Look at the exponent in your solution.",
                    "It stays the same.": CORRECT,
                    "It grows, as in M/M/1.": "In M/M/1 customers hold each other up. Do cars?",
                },
            ),
        ],
        hint=r"With $N$ cars present, they leave at the rate $\mu N$. Take the mean of that.",
        solution=r"""
            **(a)** The count rises at the rate $\lambda$ and falls at the rate $\mu N(t)$, so
            its mean obeys $m' = \lambda - \mu m$. Unlike the equation for one server, this needs no
            $P_0(t)$. The gap $m - \lambda/\mu$ has the derivative $-\mu$ times itself, so

            $$m(t) = \frac{\lambda}{\mu} + \Bigl(n - \frac{\lambda}{\mu}\Bigr)e^{-\mu t}.$$

            **(b)** It is $1/\mu$, one mean stay, at any arrival rate. No car affects another, so
            the start is forgotten as soon as the first cars have gone.
        """,
    )


@define("18-smooth-peak", "A smooth peak", "hard")
def smooth_peak() -> Problem:
    symbols = {"a": (1, 5), "w": (0.5, 3)}
    return Problem(
        story=r"""
            Traffic at a tunnel of capacity $\mu$ peaks at time 0. Around then, its rate is

            $$\lambda(t) = \mu + a\,\Bigl(1 - \frac{t^2}{w^2}\Bigr),$$

            so it exceeds capacity from $-w$ to $w$, by $a$ at the most. Suppose that this holds
            until the jam is over, and use the fluid approximation.
        """,
        questions=[
            Formula(
                "Find the largest backlog.",
                "4 a w/3",
                symbols=symbols,
                slips={
                    "That is the backlog at time 0, when it is still growing.": "2 a w/3",
                    "The excess is a only at the very peak.": "2 a w",
                },
            ),
            Formula(
                "Find the total delay of all vehicles.",
                "9 a w^2/4",
                symbols=symbols,
                slips={"That stops at time w, with the backlog at its worst.": "4 a w^2/3"},
                points=2,
            ),
            Open(
                """
                The peak's height $a$ varies from day to day, and $w$ changes with it, since the
                curvature $a/w^2$ stays the same. Does the delay of a day with the mean $a$ give the
                mean delay? Which way does it err?
                """,
                points=2,
            ),
        ],
        hint=r"Integrate $\lambda(t) - \mu$ from $-w$, and find where the result returns to zero.",
        solution=r"""
            **(a)** The backlog is

            $$\int_{-w}^t a\Bigl(1 - \frac{s^2}{w^2}\Bigr)ds = \frac{a\,(t + w)^2(2w - t)}{3w^2}.$$

            It is largest at $t = w$, where it is $4aw/3$.

            **(b)** It returns to zero at $t = 2w$. Its integral from $-w$ to $2w$ is $9aw^2/4$.

            **(c)** With $a/w^2 = k$ fixed, the delay is $9a^2/(4k)$. Its mean has
            $E[a^2] = E[a]^2 + \operatorname{Var} a$ in it, so the average day understates the
            average delay. Bad days cost more than good days save.
        """,
    )
