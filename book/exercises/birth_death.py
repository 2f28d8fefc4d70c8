"""Exercises on birth, death and the cut equations."""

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
)


@define("04-coffee-cart", "The coffee cart", "easy", rate=range(16, 49, 4), mu=[15, 20, 24, 30])
def coffee_cart(rate: int = 40, mu: int = 20) -> Problem:
    births = [rate, rate / 2, rate / 4]
    w = [1.0]
    for birth in births:
        w.append(w[-1] * birth / mu)
    total = sum(w)
    p = [weight / total for weight in w]
    sold = mu * (1 - p[0])
    return Problem(
        story="""
            People who would like a coffee pass a cart as a Poisson stream of <<rate>> an hour. All
            of them stop if nobody is at the cart, half if one person is, a quarter if two are, and
            none if three are. The barista serves <<mu>> an hour, in exponential times.
        """,
        questions=[
            Probability(
                "What share of the time is nobody at the cart?",
                p[0],
                slips={"Your total leaves out state 0, whose weight is 1.": 1 / (total - 1)},
            ),
            Numeric(
                "How many coffees are sold in an hour, on average?",
                sold,
                unit="coffees per hour",
                slips={
                    "People are also lost when one or two are at the cart.": rate * (1 - p[3]),
                    "That is the barista's rate while busy, and she is sometimes idle.": mu,
                },
            ),
        ],
        hint="Draw the four states and the three cuts. Give state 0 the weight 1 and work upwards.",
        solution=r"""
            **(a)** The birth rates in states 0, 1 and 2 are <<births[0]>>, <<births[1]>> and
            <<births[2]>>, and every death rate is <<mu>>. Each cut gives
            $p_{n+1} = p_n \lambda_n/\mu$, so:

            | $n$ | 0 | 1 | 2 | 3 |
            |---|---|---|---|---|
            | $p_n/p_0$ | 1 | <<w[1]>> | <<w[2]>> | <<w[3]>> |

            The weights add up to <<total>>, and $p_0 = 1/<<total>> = <<p[0]>>$.

            **(b)** Coffees leave the cart at rate $\mu$ whenever somebody is there, which makes
            $\mu(1 - p_0) = <<sold>>$ an hour. Counting those who stop, $\sum_n \lambda_n p_n$,
            gives the same number. It must: that is the three cut equations added together.
        """,
        values=locals(),
    )


@define("04-slow-start", "True or false: a slow start", "easy", threshold=range(5, 31))
def slow_start(threshold: int = 10) -> Problem:
    return Problem(
        story="""
            Parcels reach a depot at 3 a minute. While <<threshold>> or fewer are there, a small
            crew clears 2 a minute. When there are more, a second crew joins in, and together they
            clear 4 a minute. A manager objects: "In all those low states parcels come faster than
            they go, so the depot has no steady state." Treat the number of parcels as a
            birth-death process.
        """,
        questions=[
            Choice(
                "True or false, and why?",
                {
                    r"True: a steady state needs $\lambda_n < \mu_{n+1}$ at every cut.": (
                        "It needs the weights to have a finite sum. Can a few of them spoil that?"
                    ),
                    "False: the weights fall geometrically in the end, which is enough.": CORRECT,
                    "True: the two rates average 3 a minute, which only equals the arrivals.": (
                        "The depot does not spend equal times at the two rates."
                    ),
                    "False: the cut equations have a solution, whatever the rates.": (
                        "They always give weights, but weights cannot always be normalized."
                    ),
                },
            )
        ],
        hint="Write down the ratio $p_{n+1}/p_n$ below the threshold, and above it.",
        solution=r"""
            False. Up to state <<threshold>> each weight is $3/2$ of the one before, and from there
            on $3/4$. The sum is a finite number of terms plus a convergent geometric series, so it
            can be normalized. Only the rates in the far tail decide if there is a steady state.

            The slow start decides *where* the depot settles. The weights peak at state
            <<threshold>>, so it is seldom empty and hovers where the second crew comes and goes.
        """,
    )


@define("04-ion-channel", "An ion channel", "medium")
def ion_channel() -> Problem:
    rates = {"lambda": (0.5, 2), "mu": (0.5, 2)}
    return Problem(
        story=r"""
            A channel in the wall of a nerve cell is either closed (state 0) or open (state 1). A
            closed channel opens at rate $\lambda$, and an open one closes at rate $\mu$. At time 0
            it is closed.
        """,
        questions=[
            Formula(
                "In the long run, what share of the time is it open?",
                "lambda/(lambda + mu)",
                symbols=rates,
                slips={
                    "That is p₁/p₀. It has still to be normalized.": "lambda/mu",
                    "That is the share of time that it is closed.": "mu/(lambda + mu)",
                },
            ),
            Formula(
                "Solve the forward equation for $P_1(t)$, the chance that it is open at time $t$.",
                "lambda/(lambda + mu) * (1 - exp(-(lambda + mu) t))",
                symbols=rates | {"t": (0.1, 1.5)},
                slips={
                    "That is the chance that it has opened. It may have closed again.": (
                        "1 - exp(-lambda t)"
                    ),
                    "The limit is right, but both rates set the speed of the approach.": (
                        "lambda/(lambda + mu) * (1 - exp(-lambda t))"
                    ),
                },
            ),
        ],
        hint="Use $P_0(t) = 1 - P_1(t)$ to get one linear differential equation.",
        solution=r"""
            **(a)** The only cut gives $\lambda p_0 = \mu p_1$. With $p_0 + p_1 = 1$, that makes
            $p_1 = \lambda/(\lambda + \mu)$.

            **(b)** Probability flows into state 1 at rate $\lambda P_0$ and out at rate $\mu P_1$:

            $$P_1'(t) = \lambda(1 - P_1(t)) - \mu P_1(t) = \lambda - (\lambda + \mu) P_1(t).$$

            So the distance from the steady state decays at rate $\lambda + \mu$. From $P_1(0) = 0$,

            $$P_1(t) = \frac{\lambda}{\lambda + \mu}\left(1 - e^{-(\lambda + \mu)t}\right).$$

            The ratio of the rates fixes the steady state. Their sum fixes how soon the start is
            forgotten.
        """,
    )


@define(
    "04-taxi-rank",
    "Find the error: the taxi rank",
    "medium",
    taxis=range(8, 19),
    riders=range(8, 19),
)
def taxi_rank(taxis: int = 15, riders: int = 10) -> Problem:
    require(taxis != riders)
    r = taxis / riders
    partial = r + r**2 + r**3
    claimed = 1 / partial
    empty = 1 / (1 + partial)
    return Problem(
        story=r"""
            A rank has room for three taxis. Empty taxis come by at <<taxis>> an hour and pull in if
            there is room. Passengers come at <<riders>> an hour, and take the bus if no taxi is
            there. Both streams are Poisson. A student works out how often the rank is empty:

            1. The state is the number of taxis. Births come at rate <<taxis>> in states 0 to 2, and
               deaths at rate <<riders>> in states 1 to 3.
            2. The cuts give $p_n = r^n p_0$, with $r = <<taxis>>/<<riders>>$.
            3. The probabilities add up to 1, so $p_0(r + r^2 + r^3) = 1$.
            4. Hence $p_0 = 1/<<partial>> = <<claimed>>$.
        """,
        questions=[
            Choice(
                "Which is the first step that is wrong?",
                {
                    "Step 1": "It is sound: taxis are the customers, and passengers serve them.",
                    "Step 2": "Each cut balances a birth against a death, which gives that ratio.",
                    "Step 3": CORRECT,
                    "Step 4": "The arithmetic follows from the step before.",
                },
            ),
            Probability(
                "What share of the time is the rank really empty?",
                empty,
                slips={
                    "That is the student's answer.": claimed,
                    "That is the share of time that the rank is full.": r**3 * empty,
                },
            ),
        ],
        hint="Add up the student's $p_0$, $p_1$, $p_2$ and $p_3$.",
        solution=r"""
            **(a)** Step 3 starts the sum at $n = 1$. The empty rank is a state too, with weight
            $r^0 = 1$. The student's $p_1$, $p_2$ and $p_3$ add up to 1 by themselves, leaving
            nothing for $p_0$.

            **(b)** With all four states,

            $$p_0 = \frac{1}{1 + r + r^2 + r^3} = \frac{1}{1 + <<partial>>} = <<empty>>.$$

            Adding up the final probabilities takes a moment, and always catches this slip.
        """,
        values=locals(),
    )


@define(
    "04-boost-mode",
    "A processor that speeds up",
    "medium",
    rate=range(30, 71, 5),
    slow=range(30, 61, 10),
    fast=range(90, 151, 10),
)
def boost_mode(rate: int = 60, slow: int = 40, fast: int = 100) -> Problem:
    r, s = rate / slow, rate / fast
    low = 1 + r + r**2
    high = r**2 * s / (1 - s)
    idle = 1 / (low + high)
    boosted = high * idle
    normal = 1 - idle - boosted
    power = 2 * idle + 10 * normal + 45 * boosted
    of_jobs = fast * boosted / rate
    return Problem(
        story="""
            Tasks reach a processor as a Poisson stream of <<rate>> a second, and their sizes are
            exponential. With one or two tasks present it completes <<slow>> a second and draws
            10 W. With three or more it boosts to <<fast>> a second and draws 45 W. Idle, it draws
            2 W.
        """,
        questions=[
            Probability(
                "What share of the time is it boosted?",
                boosted,
                slips={"That is p₃ alone. Add the states above it.": r**2 * s * idle},
            ),
            Numeric(
                "What is its mean power?",
                power,
                unit="watts",
                slips={"The three modes are not equally likely.": (2 + 10 + 45) / 3},
                follows=["45*a + (1 - a) * (10 - 8/<<low>>)"],
            ),
            Probability(
                "What share of the tasks finish while it is boosted?",
                of_jobs,
                slips={"That is a share of time. Tasks finish faster in boost.": boosted},
            ),
        ],
        hint="The cut between states 2 and 3 is the first that the fast rate crosses.",
        solution=r"""
            **(a)** The first two cuts have the ratio $r = <<rate>>/<<slow>>$, and all later ones
            $s = <<rate>>/<<fast>>$. States 0, 1 and 2 weigh $1 + r + r^2 = <<low>>$, and the rest

            $$r^2(s + s^2 + \dots) = \frac{r^2 s}{1 - s} = <<high>>.$$

            So it is boosted a share $<<high>>/(<<low>> + <<high>>) = <<boosted>>$ of the time.

            **(b)** In the same way it is idle a share <<idle>> and at normal speed <<normal>>.
            Weighting 2, 10 and 45 W by the three shares gives <<power>> W.

            **(c)** Boosted completions happen at $<<fast>> \times <<boosted>>$ a second, out of
            <<rate>> in all: a share of <<of_jobs>>. To count *events*, weight each state by its
            rate as well as its probability.
        """,
        values=locals(),
    )


@define("04-outbreak", "Imported infections", "hard")
def outbreak() -> Problem:
    rates = {"alpha": (0.5, 3), "beta": (0.3, 0.9), "mu": (1, 2)}
    return Problem(
        story=r"""
            Travellers bring an infection to a large island as a Poisson stream of rate $\alpha$.
            Each infected person passes it on at rate $\beta$ and recovers at rate $\mu$, where
            $\beta < \mu$. Let $N$ be the number infected, in steady state.
        """,
        questions=[
            Formula(
                "Find the mean of $N$, without finding its law.",
                "alpha/(mu - beta)",
                symbols=rates,
                slips={"That counts the travellers but not those they infect.": "alpha/mu"},
            ),
            Formula(
                "Find the share of time that the island is free of the infection.",
                "(1 - beta/mu)^(alpha/beta)",
                symbols=rates,
                slips={
                    "That holds only if nobody passes it on.": "exp(-alpha/mu)",
                    "Cases come in clusters, so N is not Poisson.": "exp(-alpha/(mu - beta))",
                    "That is the sum of the weights. Take its reciprocal.": (
                        "(1 - beta/mu)^(-alpha/beta)"
                    ),
                },
            ),
        ],
        hint=r"""
            For (a), add up all the cut equations. For (b), the binomial series is
            $(1 - x)^{-k} = \sum_n k(k + 1) \cdots (k + n - 1)\, x^n/n!$.
        """,
        solution=r"""
            **(a)** The rates are $\lambda_n = \alpha + n\beta$ and $\mu_n = n\mu$, so the cuts say

            $$(\alpha + n\beta)\, p_n = (n + 1)\mu\, p_{n+1}.$$

            Summing over $n \ge 0$ gives $\alpha + \beta L = \mu L$: cases begin as often as they
            end. Hence $L = \alpha/(\mu - \beta)$.

            **(b)** Put $k = \alpha/\beta$ and $x = \beta/\mu$. The ratio across cut $n$ is
            $x(k + n)/(n + 1)$, so

            $$p_n = p_0 \frac{k(k + 1) \cdots (k + n - 1)}{n!} x^n.$$

            By the binomial series the weights add up to $(1 - x)^{-k}$, and
            $p_0 = (1 - \beta/\mu)^{\alpha/\beta}$.

            The series converges only for $x < 1$. Epidemiologists call $x$ the reproduction number.
            Border checks lower $\alpha$ and scale the mean down, but only $x$ decides whether
            there is a steady state at all.
        """,
    )


@define("04-on-the-edge", "On the edge of stability", "hard")
def on_the_edge() -> Problem:
    return Problem(
        story=r"""
            A server works at rate $\mu$. Customers are put off by a crowd, but only slightly: with
            $n$ present they join at rate

            $$\lambda_n = \mu \left(\frac{n + 1}{n + 2}\right)^k,$$

            for some $k > 0$. So in every state they join more slowly than they are served.
        """,
        questions=[
            Formula(
                "Find $p_n/p_0$.",
                "1/(n + 1)^k",
                symbols={"n": range(2, 9), "k": (0.5, 3)},
                slips={
                    "That is one factor too many: the product ends at λₙ₋₁.": "1/(n + 2)^k",
                    "That is the ratio across one cut. Multiply them all.": "(n/(n + 1))^k",
                },
            ),
            Open(
                "For which $k$ is there a steady state? For which is $L$ finite? Prove both.",
                points=3,
            ),
        ],
        hint=r"The product telescopes. Then recall when $\sum_m m^{-k}$ converges.",
        solution=r"""
            **(a)** Each numerator cancels the denominator before it:

            $$\frac{p_n}{p_0} = \left(\frac{1}{2} \cdot \frac{2}{3} \cdots \frac{n}{n + 1}\right)^k
            = \frac{1}{(n + 1)^k}.$$

            **(b)** There is a steady state exactly when the weights have a finite sum. By
            comparison with $\int_1^\infty x^{-k}\,dx$, the sum $\sum_{m \ge 1} m^{-k}$ is finite
            exactly when $k > 1$. In that case

            $$L + 1 = \sum_{n \ge 0} (n + 1) p_n = p_0 \sum_{m \ge 1} m^{-(k-1)},$$

            which is finite exactly when $k > 2$.

            Two tempting beliefs fail here. With $k \le 1$, births are slower than deaths in every
            state, and still there is no steady state. With $1 < k \le 2$ there is one, but its mean
            is infinite. Neither can happen if the ratios $\lambda_n/\mu_{n+1}$ end up below some
            fixed number less than 1.
        """,
    )


@define("04-bicycle-dock", "Modelling a bicycle dock", "hard")
def bicycle_dock() -> Problem:
    return Problem(
        story="""
            A city's hire scheme has a dock with $K$ slots outside its railway station. Riders are
            let down when they find it empty, and when they bring a bicycle back and find it full.
            Over a whole day, as many people want to take a bicycle as to return one.
        """,
        questions=[
            Open(
                """
                Model the dock as a birth-death process, stating your assumptions. How many slots
                keep each kind of disappointment to 5%? Give two reasons to distrust that number,
                and say what you would measure to test them.
                """,
                points=4,
            )
        ],
        hint="Let the state be the number of bicycles. Then think about the rush hour.",
        solution=r"""
            Let $n$ be the number of bicycles, from 0 to $K$. Assume that returns and would-be
            hirers form independent Poisson streams, with the same constant rate, and that anyone
            who is let down goes elsewhere. Every cut then has the ratio 1, so all states are
            equally likely: $p_n = 1/(K + 1)$. The dock is empty, and full, that share of the time.
            By PASTA the same share of each kind of rider is let down, so 5% needs $K = 19$.

            Balanced flows do not keep the dock half full. Nothing pulls it back to the middle, so
            it wanders over its whole range. Reasons to distrust the 19 include:

            - **The rates are not constant.** Commuters take bicycles in the morning and return
              them at night. A daily balance can hide hours of one-way flow, and the dock must then
              hold the whole swing. Count hires and returns by the hour.
            - **Hirers come in groups**, off each train, whereas a birth-death process moves one
              step at a time. Compare the variance of five-minute counts with their mean.
            - **The records miss those let down.** Estimate each rate only from the time during
              which the dock could have met it.

            The first two make the real dock worse than the model.
        """,
    )
