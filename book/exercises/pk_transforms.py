"""Exercises on the Pollaczek-Khinchine transforms."""

import math

from qtheory import MG1, Deterministic, Moments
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


@define("12-quiet-service", "Nobody new", "easy", rate=range(6, 15), minutes=steps(3, 6, 0.5))
def quiet_service(rate: int = 10, minutes: float = 4.5) -> Problem:
    rho = rate * minutes / 60
    require(0.55 < rho < 0.95)
    constant, exponential = math.exp(-rho), 1 / (1 + rho)
    return Problem(
        story="""
            People come to a photo booth as a Poisson stream of <<rate>> an hour. One has just
            stepped in. You want the chance that nobody else arrives before she comes out.
        """,
        questions=[
            Probability(
                "Find it if a sitting takes exactly <<minutes>> minutes.",
                constant,
                slips={"That is the share of time that the booth is idle.": 1 - rho},
            ),
            Probability(
                "Find it if a sitting is exponential, with a mean of <<minutes>> minutes.",
                exponential,
                slips={"That is for a constant time. Average over the sitting's length.": constant},
            ),
        ],
        hint="The chance of no arrival is the generating function of the arrivals at $z = 0$.",
        solution=r"""
            The arrivals during a service have the generating function $B^*(\lambda - \lambda z)$,
            so $P(A = 0) = B^*(\lambda)$. Here $\rho = \lambda E[S] = <<rho>>$.

            **(a)** A constant time $d$ has $B^*(s) = e^{-sd}$, so the chance is
            $e^{-\rho} = <<constant>>$.

            **(b)** Now $B^*(s) = \mu/(\mu + s)$, and the chance is
            $1/(1 + \rho) = <<exponential>>$.

            The mean number of arrivals is $\rho$ in both cases. Variable sittings make both no
            arrival and many arrivals likelier.
        """,
        values=locals(),
    )


@define("12-twin-presses", "True or false: twin presses", "easy")
def twin_presses() -> Problem:
    return Problem(
        story="""
            Two printing presses each get a Poisson stream of jobs at the same rate, and take them
            in order. Their job times have the same mean and the same standard deviation. The
            foreman says: "Then the waits at the two have the same mean, and the same standard
            deviation too."
        """,
        questions=[
            Choice(
                "True or false, and why?",
                {
                    "True: the wait depends on the job times only through two moments.": (
                        "That is so for the mean wait. What does its variance need?"
                    ),
                    "False: the means are equal, but the spread needs the third moment.": CORRECT,
                    "False: even the mean waits can differ.": (
                        "The mean formula holds only λ and the first two moments."
                    ),
                    "True: the standard deviation of a wait always equals its mean.": (
                        "That holds for the stay in M/M/1, but not for the wait."
                    ),
                },
            )
        ],
        hint="Which moments of service appear in the second derivative of the wait's transform?",
        solution=r"""
            False. The mean waits are equal, but

            $$\text{Var}(T_q) = W_q^2 + \frac{\lambda E[S^3]}{3(1 - \rho)}.$$

            Let jobs at one press take 0 or 2 hours with equal chances, and at the other be
            exponential with a mean of 1 hour. Both laws have a mean and a standard deviation of 1.
            Their third moments are 4 and 6, so waits vary more at the second press.
        """,
    )


@define(
    "12-spread-at-the-lock",
    "The canal lock",
    "medium",
    rate=steps(1, 3, 0.25),
    minutes=range(14, 25, 2),
)
def spread_at_the_lock(rate: float = 2, minutes: int = 18) -> Problem:
    rho = rate * minutes / 60
    require(0.4 < rho < 0.8)
    lock = MG1(arrival_rate=rate / 60, service=Deterministic(minutes))
    Wq, variance, sd = lock.Wq, lock.wait.var(), lock.wait.std()
    third = variance - Wq**2
    return Problem(
        story="""
            Boats reach a one-way canal lock as a Poisson stream of <<rate>> an hour. It takes them
            one at a time, in order, and each ties it up for exactly <<minutes>> minutes.
        """,
        questions=[
            Numeric(
                "What is the standard deviation of a boat's wait?",
                sd,
                unit="minutes",
                slips={
                    "That is the mean wait. The wait is not exponential.": Wq,
                    "That is the variance. Take its square root.": variance,
                    "That is the root of the second moment. Take off the squared mean.": (
                        math.hypot(sd, Wq)
                    ),
                },
            )
        ],
        hint="A constant time $d$ has no variance, but its moments $d^2$ and $d^3$ are not zero.",
        solution=r"""
            In minutes, $\lambda = <<rate>>/60$, $d = <<minutes>>$ and $\rho = <<rho>>$. The mean
            wait is $\lambda d^2/(2(1 - \rho)) = <<Wq>>$ minutes, and

            $$\text{Var}(T_q) = W_q^2 + \frac{\lambda d^3}{3(1 - \rho)}
            = <<Wq>>^2 + <<third>> = <<variance>>.$$

            The standard deviation is <<sd>> minutes. It exceeds the mean, as the formula shows
            that it must in every FIFO M/G/1 queue, however regular the server.
        """,
        values=locals(),
    )


@define(
    "12-head-count",
    "Find the error: counting heads",
    "medium",
    rate=range(4, 13, 2),
    mean=steps(2, 3.5, 0.5),
    variance=range(8, 17),
)
def head_count(rate: int = 6, mean: float = 3, variance: int = 11) -> Problem:
    require(variance > mean**2 + 1)  # Even constant service gives about this much.
    gap = 60 / rate
    W = mean * gap
    square = variance + mean**2
    pairs = square - mean
    claimed, sd = gap * math.sqrt(variance), gap * math.sqrt(variance - mean)
    return Problem(
        story=r"""
            Patients come to a walk-in clinic as a Poisson stream of <<rate>> an hour, and one nurse
            sees them in order. Head counts at random moments have a mean of <<mean>> and a variance
            of <<variance>>. A student works out how much a patient's time in the clinic varies:

            1. By Little's law, $W = L/\lambda = <<W>>$ minutes.
            2. The count has the second moment $E[N^2] = <<variance>> + <<mean>>^2 = <<square>>$.
            3. Little's law holds for second moments too, so $E[T^2] = E[N^2]/\lambda^2$.
            4. Taking off $W^2$ and taking the root gives a standard deviation of <<claimed>>
               minutes.
        """,
        questions=[
            Choice(
                "Which is the first step that is wrong?",
                {
                    "Step 1": "This is the ordinary law, in consistent units.",
                    "Step 2": "A second moment is the variance plus the squared mean.",
                    "Step 3": CORRECT,
                    "Step 4": "The arithmetic follows from the step before.",
                },
            ),
            Numeric(
                "What is the standard deviation of the time in the clinic?",
                sd,
                unit="minutes",
                slips={"That is the student's answer.": claimed},
            ),
        ],
        hint="If every stay were equally long, would the head count be constant?",
        solution=r"""
            **(a)** Step 3. The law is for *factorial* moments:
            $E[N(N - 1)] = \lambda^2 E[T^2]$.

            **(b)** Here $E[N(N - 1)] = <<square>> - <<mean>> = <<pairs>>$, and $1/\lambda$ is
            <<gap>> minutes. So

            $$\text{Var}(T) = <<gap>>^2 \times <<pairs>> - <<W>>^2,$$

            and the standard deviation is <<sd>> minutes. Put another way,
            $\text{Var}(N) = L + \lambda^2\,\text{Var}(T)$. Part of the count's variance is only
            the randomness of arrivals, and the student has blamed it on the stays.
        """,
        values=locals(),
    )


@define(
    "12-radio-silence",
    "Radio silence",
    "medium",
    rate=steps(1.5, 3, 0.25),
    mean=range(12, 21, 2),
    sd=range(4, 11, 2),
)
def radio_silence(rate: float = 2.5, mean: int = 16, sd: int = 8) -> Problem:
    rho = rate * mean / 60
    require(0.52 < rho < 0.8)
    period = MG1(arrival_rate=rate / 60, service=Moments(mean=mean, sd=sd)).busy_period
    length, spread, second = period.mean(), period.std(), mean**2 + sd**2
    square = spread**2 + length**2
    return Problem(
        story="""
            Messages for a coastguard's radio channel come as a Poisson stream of <<rate>> a minute,
            and are sent one after another. A message takes <<mean>> seconds on average, with a
            standard deviation of <<sd>> seconds. The channel was silent, and a message has just
            begun.
        """,
        questions=[
            Numeric(
                "How long is it, on average, until the channel is next silent?",
                length,
                unit="seconds",
                slips={
                    "Messages that come during later messages also delay the silence.": (
                        mean * (1 + rho)
                    ),
                    "That leaves out the first message.": length - mean,
                },
            ),
            Numeric(
                "What is the standard deviation of that time?",
                spread,
                unit="seconds",
                slips={"A busy period is not exponential: use its second moment.": length},
            ),
        ],
        hint="This is a busy period. Find its first two moments.",
        solution=r"""
            **(a)** With $\rho = <<rho>>$, the mean busy period is
            $E[S]/(1 - \rho) = <<length>>$ seconds.

            **(b)** The messages have $E[S^2] = <<mean>>^2 + <<sd>>^2 = <<second>>$, so

            $$E[Y^2] = \frac{E[S^2]}{(1 - \rho)^3} = <<square>>.$$

            Take off the squared mean and take the root: <<spread>> seconds. The messages vary by
            less than their mean, and yet the busy periods vary by more than theirs. Each message
            can breed others, and now and then the family runs to many generations.
        """,
        values=locals(),
    )


@define(
    "12-two-kinds-of-claim",
    "Two kinds of claim",
    "hard",
    rate=steps(0.3, 0.5, 0.05),
    slow=range(3, 7),
    limit=range(6, 13, 2),
)
def two_kinds_of_claim(rate: float = 0.4, slow: int = 4, limit: int = 8) -> Problem:
    mean = 0.8 + 0.2 * slow
    rho = rate * mean
    require(0.5 < rho < 0.85)
    linear, constant = 1 + slow - rate * slow, 1 - rho
    root = math.sqrt(linear**2 - 4 * slow * constant)
    near, far = (linear - root) / (2 * slow), (linear + root) / (2 * slow)
    lasting = constant * (1 - near) * (1 - slow * near) / (root * near)
    fleeting = rho - lasting
    late = lasting * math.exp(-near * limit) + fleeting * math.exp(-far * limit)
    return Problem(
        story="""
            Claims reach an insurance assessor as a Poisson stream of <<rate>> a working hour, and
            she takes them in order. Four in five are simple, and take an exponential time with a
            mean of 1 hour. The others take an exponential time with a mean of <<slow>> hours.
        """,
        questions=[
            Numeric(
                r"For large $t$, $P(T_q > t)$ falls like $e^{-\theta t}$. Find $\theta$.",
                near,
                unit="per hour",
                slips={
                    "That term dies away first. The other root governs the tail.": far,
                    "That is μ − λ, which holds for exponential service.": 1 / mean - rate,
                },
            ),
            Probability(
                "What share of claims wait for more than <<limit>> working hours?",
                late,
                slips={"That is the share among those who wait at all.": late / rho},
                points=2,
                follows=["<<lasting>>*exp(-a*<<limit>>) + <<fleeting>>*exp(-<<far>>*<<limit>>)"],
            ),
        ],
        hint="Clear the fractions in the wait's transform. A factor $s$ cancels, and leaves a "
        "quadratic below the line.",
        solution=r"""
            **(a)** Here $\rho = <<rho>>$ and $B^*(s) = 0.8/(1 + s) + 0.2/(1 + <<slow>>s)$. Put that
            in the wait's transform, and cancel $s$:

            $$T_q^*(s) = \frac{<<constant>>\,(1 + s)(1 + <<slow>>s)}
            {<<slow>>s^2 + <<linear>>s + <<constant>>}.$$

            The denominator's roots are $-<<near>>$ and $-<<far>>$. The one nearer to zero lasts
            longest, so $\theta = <<near>>$ an hour.

            **(b)** The transform tends to the atom, <<constant>>. The rest is two partial
            fractions. At each root $r$, divide the numerator by the denominator's slope, and then
            by $-r$ to integrate:

            $$P(T_q > t) = <<lasting>>\,e^{-<<near>>t} + <<fleeting>>\,e^{-<<far>>t}.$$

            The coefficients add up to $\rho$, as they should. At $t = <<limit>>$ this is <<late>>.
        """,
        values=locals(),
    )


@define("12-one-lay-by", "One lay-by", "hard")
def one_lay_by() -> Problem:
    symbols: dict[str, tuple[float, float] | str] = {
        "lambda": (0.5, 1.25),
        "d": (0.6, 2),
        "rho": "lambda d",
    }
    return Problem(
        story=r"""
            Lorries pass a roadside inspection post as a Poisson stream of rate $\lambda$. An
            inspection takes exactly $d$, and there is a lay-by where one more lorry can wait. When
            both places are taken, lorries are waved on. Write $\rho = \lambda d$, which may
            exceed 1.
        """,
        questions=[
            Formula(
                "What is the chance that a departing lorry leaves the post empty?",
                "exp(-rho)",
                symbols=symbols,
                slips={
                    "That is for a post with unlimited room.": "1 - rho",
                    "That is for exponential inspections.": "1/(1 + rho)",
                },
            ),
            Formula(
                "What share of the lorries are waved on?",
                "1 - 1/(exp(-rho) + rho)",
                symbols=symbols,
                slips={
                    "That is the share who are inspected.": "1/(exp(-rho) + rho)",
                    "That is for exponential inspections.": "rho^2/(1 + rho + rho^2)",
                    "That is the share of departures that leave one behind.": "1 - exp(-rho)",
                },
                points=2,
            ),
        ],
        hint="With $K = 2$, how many lorries are present when an inspection starts?",
        solution=r"""
            **(a)** A departure leaves at most one lorry, so every inspection starts with the lay-by
            empty. It ends that way if nobody comes meanwhile: $d_0 = e^{-\rho}$.

            **(b)** The post is idle for a share $(1 - p_2)\,d_0$ of the time, and busy for
            $\rho\,(1 - p_2)$. These add up to 1, so

            $$p_2 = 1 - \frac{1}{e^{-\rho} + \rho}.$$

            For small $\rho$ this is about $\rho^2/2$, half of what exponential inspections would
            lose. For large $\rho$ it is about $1 - 1/\rho$: the inspector never rests, and sees one
            lorry in $\rho$.
        """,
    )


@define("12-residual-sum", "The wait as a random sum", "hard")
def residual_sum() -> Problem:
    return Problem(
        story=r"""
            A residual service time has the density $(1 - B(u))/E[S]$. Call its Laplace transform
            $R^*(s)$. This exercise finds it hidden in the transform of the FIFO wait.
        """,
        questions=[
            Formula(
                "Find $R^*(s)$ when every service takes exactly $d$.",
                "(1 - exp(-s d))/(s d)",
                symbols={"s": (0.2, 2), "d": (1.5, 3)},
                slips={
                    "That is the transform of a whole service.": "exp(-s d)",
                    "Divide by the mean, so that the density integrates to 1.": "(1 - exp(-s d))/s",
                    "The residual is d/2 only on average.": "exp(-s d/2)",
                },
            ),
            Open(
                r"""
                For any law, show that $T_q^*(s) = (1 - \rho)/(1 - \rho R^*(s))$. Deduce that the
                wait has the law of a sum of a random number of independent residual times, and
                find the law of that number. Recover the mean wait from this.
                """,
                points=3,
            ),
        ],
        hint="Integrate by parts for $R^*(s)$. Then expand the fraction as a geometric series.",
        solution=r"""
            **(a)** The residual is uniform between 0 and $d$, so
            $R^*(s) = \int_0^d e^{-su}\,du/d = (1 - e^{-sd})/(sd)$.

            **(b)** Integration by parts gives $R^*(s) = (1 - B^*(s))/(sE[S])$. So
            $s - \lambda + \lambda B^*(s) = s\,(1 - \rho R^*(s))$, and

            $$T_q^*(s) = \frac{1 - \rho}{1 - \rho R^*(s)}
            = \sum_{n=0}^{\infty} (1 - \rho)\rho^n\,R^*(s)^n.$$

            The power $R^*(s)^n$ belongs to a sum of $n$ independent residuals, and it has the
            geometric weight $(1 - \rho)\rho^n$. The term $n = 0$ is the atom. The mean number of
            terms is $\rho/(1 - \rho)$, and each has the mean $E[S^2]/(2E[S])$. Their product is the
            P–K mean wait.

            This is an equality of laws. A real customer waits for one residual and some whole
            services, and in general their number is not geometric.
        """,
    )
