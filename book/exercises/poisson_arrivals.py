"""Exercises on exponential times and Poisson arrivals."""

import math

from qtheory import Poisson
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
    "02-meteors",
    "A night of meteors",
    "easy",
    rate=range(8, 21, 2),
    minutes=[10, 15, 20],
    seen=range(2, 5),
)
def meteors(rate: int = 12, minutes: int = 15, seen: int = 2) -> Problem:
    mean, gap = rate * minutes / 60, 60 / rate
    require(mean <= 4)
    count = Poisson(mean)
    exactly, none = count.pmf(seen), count.pmf(0)
    return Problem(
        story="""
            During a meteor shower, an observer sees meteors as a Poisson process of <<rate>> an
            hour.
        """,
        questions=[
            Numeric(
                "What is the mean time between meteors?",
                gap,
                unit="minutes",
                slips={"That is the rate per minute. The mean gap is its reciprocal.": rate / 60},
            ),
            Probability(
                "What is the chance of exactly <<seen>> in the next <<minutes>> minutes?",
                exactly,
                slips={"That is the chance of that many or fewer.": count.cdf(seen)},
                follows=["exp(-<<minutes>>/a) * (<<minutes>>/a)^<<seen>>/<<seen>>!"],
            ),
            Probability(
                "What is the chance that she waits more than <<minutes>> minutes for the next?",
                none,
                slips={"That is the chance that one comes within that time.": 1 - none},
                follows=["exp(-<<minutes>>/a)"],
            ),
        ],
        hint=r"Find the mean count $\lambda t$, with the rate and the time in the same unit.",
        solution=r"""
            **(a)** $1/\lambda = 60/<<rate>> = <<gap>>$ minutes.

            **(b)** The count is Poisson with mean
            $\lambda t = <<rate>> \times <<minutes>>/60 = <<mean>>$, so the chance is

            $$e^{-<<mean>>}\,\frac{<<mean>>^{<<seen>>}}{<<seen>>!} = <<exactly>>.$$

            **(c)** The exponential tail gives $e^{-<<mean>>} = <<none>>$. So does the Poisson law
            at zero, since a long wait and an empty period are the same event.
        """,
        values=locals(),
    )


@define("02-overdue", "True or false: a taxi is due", "easy")
def overdue() -> Problem:
    return Problem(
        story="""
            Free taxis pass a corner as a Poisson stream, one every 6 minutes on average. You have
            stood there for 5 minutes without seeing one. Your friend says: "On average we have
            only one more minute to wait."
        """,
        questions=[
            Choice(
                "True or false, and why?",
                {
                    "True: five of the six minutes have gone.": (
                        "That would need taxis that keep to a timetable. These do not."
                    ),
                    "False: it is 3 minutes, as we are halfway through a gap on average.": (
                        "Half the mean gap is right for a random moment among evenly spaced taxis."
                    ),
                    "False: it is still 6 minutes, as the time spent makes no difference.": CORRECT,
                    "False: it is over 6 minutes, as this is evidently a long gap.": (
                        "The whole gap is longer than usual. Is the part that remains?"
                    ),
                },
            )
        ],
        hint=r"Work out $P(X > 5 + t \mid X > 5)$.",
        solution=r"""
            False. The chance of waiting $t$ more minutes is

            $$\frac{e^{-(5 + t)/6}}{e^{-5/6}} = e^{-t/6},$$

            which is the tail of a fresh gap, with mean 6. Given what has happened so far, your
            whole wait will average 11 minutes. The next taxi's driver does not know that you have
            been waiting.
        """,
    )


@define("02-two-tellers", "Two tellers", "medium", quick=range(2, 6), slow=range(6, 13))
def two_tellers(quick: int = 4, slow: int = 6) -> Problem:
    rate = 1 / quick + 1 / slow
    wait = 1 / rate
    to_quick = wait / quick
    to_slow = 1 - to_quick
    stay = wait + to_quick * quick + to_slow * slow
    return Problem(
        story="""
            You enter a bank and find both tellers busy, and nobody in line. Their service times are
            independent and exponential, with means of <<quick>> and <<slow>> minutes. You will go
            to whichever is free first.
        """,
        questions=[
            Numeric(
                "How long do you wait, on average?",
                wait,
                unit="minutes",
                slips={
                    "That is for the quicker teller alone. The other may finish first.": quick,
                    "Add the rates. Do not average the means.": (quick + slow) / 2,
                },
            ),
            Probability(
                "What is the chance that you get the quicker teller?",
                to_quick,
                slips={"A clock wins in proportion to its rate, not its mean.": to_slow},
            ),
            Numeric(
                "How long are you in the bank, on average?",
                stay,
                unit="minutes",
                slips={"The two tellers are not equally likely.": wait + (quick + slow) / 2},
                follows=["a + b*<<quick>> + (1 - b)*<<slow>>"],
            ),
        ],
        hint="It does not matter how long the two services have lasted. Turn the means into rates.",
        solution=r"""
            **(a)** What is left of each service is exponential with its usual mean. The first to
            end does so at the rate $1/<<quick>> + 1/<<slow>> = <<rate>>$ a minute, so you wait
            <<wait>> minutes on average.

            **(b)** The quicker teller's share of that rate is
            $(1/<<quick>>)/<<rate>> = <<to_quick>>$.

            **(c)** Add your own service, weighting each teller by the chance of getting that one:

            $$<<wait>> + <<to_quick>> \times <<quick>> + <<to_slow>> \times <<slow>> = <<stay>>.$$
        """,
        values=locals(),
    )


@define(
    "02-login-alarm",
    "Find the error: the login alarm",
    "medium",
    rate=range(4, 13),
    minutes=[10, 15, 20, 30],
)
def login_alarm(rate: int = 5, minutes: int = 20) -> Problem:
    mean = rate * minutes
    sd = math.sqrt(mean)
    claimed, level = 4 * mean, mean + 3 * sd
    return Problem(
        story=r"""
            On a normal day, failed logins at a web site form a Poisson stream of <<rate>> a minute.
            An engineer wants an alarm to ring when the count over <<minutes>> minutes is more than
            three standard deviations above its mean. He reasons:

            1. The count is Poisson, with mean $<<rate>> \times <<minutes>> = <<mean>>$.
            2. The gaps are exponential, so their standard deviation equals their mean.
            3. So the standard deviation of the count is <<mean>> too.
            4. The alarm level is $<<mean>> + 3 \times <<mean>> = <<claimed>>$.
        """,
        questions=[
            Choice(
                "Which is the first step that is wrong?",
                {
                    "Step 1": "The mean count is the rate times the time.",
                    "Step 2": "That is true of the gaps.",
                    "Step 3": CORRECT,
                    "Step 4": "The arithmetic follows from the step before.",
                },
            ),
            Numeric(
                "How far above the mean should the alarm level be?",
                3 * sd,
                unit="logins",
                slips={
                    "That is three variances.": 3 * mean,
                    "That is one standard deviation.": sd,
                    "That is the level itself. How far is it above the mean?": level,
                },
            ),
        ],
        hint="What is it that equals the mean, for a Poisson count?",
        solution=r"""
            **(a)** Step 3 carries a fact about the gaps over to the count. For a Poisson count it
            is the *variance* that equals the mean.

            **(b)** The standard deviation is $\sqrt{<<mean>>} = <<sd>>$. Three of those above the
            mean is a level of <<level>>. With the engineer's setting, failed logins could triple
            and the alarm would almost surely stay silent.
        """,
        values=locals(),
    )


@define(
    "02-toll-bridge",
    "Lorries on the bridge",
    "medium",
    north=range(60, 121, 20),
    south=range(30, 91, 20),
    share=steps(0.1, 0.25, 0.05),
    counted=range(3, 7),
)
def toll_bridge(north: int = 100, south: int = 50, share: float = 0.2, counted: int = 4) -> Problem:
    both = north + south
    lorries = both * share
    cars = (both - lorries) / 6
    none = math.exp(-lorries / 12)
    early = 0.5**counted
    return Problem(
        story="""
            Two roads lead to a toll bridge, and bring independent Poisson streams of <<north>> and
            <<south>> vehicles an hour. Each vehicle is a lorry with probability <<share>>,
            independently of the others, and otherwise a car.
        """,
        questions=[
            Probability(
                "What is the chance that no lorry comes in the next 5 minutes?",
                none,
                slips={"That counts only the first road.": math.exp(-north * share / 12)},
            ),
            Numeric(
                "In one spell of 10 minutes, <<counted>> lorries came. How many cars do you expect "
                "to have come in that spell?",
                cars,
                unit="cars",
                slips={
                    "Do not scale up from the lorries: split streams are independent.": (
                        counted * (1 - share) / share
                    ),
                    "The total is not fixed, so more lorries do not mean fewer cars.": (
                        both / 6 - counted
                    ),
                },
            ),
            Probability(
                "What is the chance that all those lorries came in the first half of the spell?",
                early,
                slips={"That is the chance for any one of them.": 0.5},
            ),
        ],
        hint="Merge, then split. For the last part you do not need the rate.",
        solution=r"""
            **(a)** The merged stream is Poisson with rate <<both>> an hour, so the lorries are
            Poisson with rate $<<share>> \times <<both>> = <<lorries>>$. Five minutes are $1/12$ of
            an hour, and $e^{-<<lorries>>/12} = <<none>>$.

            **(b)** The cars are independent of the lorries, so the news changes nothing. Expect
            $(<<both>> - <<lorries>>)/6 = <<cars>>$ of them.

            **(c)** Given their number, the lorries' times are independent and uniform over the
            spell. So the chance is $(1/2)^{<<counted>>} = <<early>>$.
        """,
        values=locals(),
    )


@define("02-during-a-service", "Arrivals during a service", "medium")
def during_a_service() -> Problem:
    rates = {"lambda": (1, 3), "mu": (1.5, 4)}
    return Problem(
        story=r"""
            Messages reach a support agent as a Poisson stream of rate $\lambda$. She has just begun
            a reply, which takes an exponential time of rate $\mu$, independent of the messages.
        """,
        questions=[
            Formula(
                "What is the chance that exactly $n$ messages arrive while she writes it?",
                "(lambda/(lambda + mu))^n mu/(lambda + mu)",
                symbols={**rates, "n": range(7)},
                slips={
                    "That would hold if the reply took exactly 1/μ.": (
                        "exp(-lambda/mu) (lambda/mu)^n/n!"
                    ),
                    "That is the chance of n or more.": "(lambda/(lambda + mu))^n",
                },
                points=2,
            ),
            Formula(
                "What is the mean number that arrive?",
                "lambda/mu",
                symbols=rates,
                slips={"That counts the last race too, which the reply wins.": "1 + lambda/mu"},
            ),
        ],
        hint="Race the next message against the reply. If the message wins, what is the position?",
        solution=r"""
            **(a)** The next message beats the reply with probability
            $q = \lambda/(\lambda + \mu)$. The reply has no memory, so the same race is then run
            again. For exactly $n$ messages, they must win $n$ races and lose the next:

            $$q^n (1 - q) = \left(\frac{\lambda}{\lambda + \mu}\right)^n
            \frac{\mu}{\lambda + \mu}.$$

            **(b)** The mean is $\sum_n n q^n (1 - q) = q/(1 - q) = \lambda/\mu$, the rate times the
            mean time. But the law is not Poisson. A count over a *random* time varies more than one
            over a fixed time.
        """,
    )


@define("02-shuttle", "Leave when full, or on the clock?", "hard")
def shuttle() -> Problem:
    symbols = {"lambda": (0.5, 3), "k": range(2, 13)}
    return Problem(
        story=r"""
            Passengers reach an airport's shuttle stop as a Poisson stream of rate $\lambda$. There
            is always an empty shuttle ready, with room for everybody.
        """,
        questions=[
            Formula(
                "A shuttle leaves as soon as it has $k$ passengers. What is their mean wait?",
                "(k - 1)/(2 lambda)",
                symbols=symbols,
                slips={
                    "That is the mean time between shuttles.": "k/lambda",
                    "That is the first passenger's mean wait.": "(k - 1)/lambda",
                    "The last passenger does not wait at all.": "(k + 1)/(2 lambda)",
                },
            ),
            Formula(
                r"""
                Instead, a shuttle leaves every $k/\lambda$ by the clock, so that there are as many
                trips as before. What is the mean wait now?
                """,
                "k/(2 lambda)",
                symbols=symbols,
                slips={"Only somebody who just misses a shuttle waits that long.": "k/lambda"},
            ),
            Formula(
                "Under the first rule, what is the standard deviation of the time between trips?",
                "sqrt(k)/lambda",
                symbols=symbols,
                slips={
                    "Variances add, and standard deviations do not.": "k/lambda",
                    "That is the variance.": "k/lambda^2",
                },
            ),
        ],
        hint="For how many more gaps does the $j$th passenger wait? In (b), when do people arrive?",
        solution=r"""
            **(a)** The $j$th passenger waits for $k - j$ more gaps, with mean $(k - j)/\lambda$.
            The average over $j = 1, \dots, k$ is $(k - 1)/(2\lambda)$.

            **(b)** However many come between two departures, their arrival times are uniform over
            that period. On average they wait for half of it, $k/(2\lambda)$.

            **(c)** The time is a sum of $k$ gaps, so it is Erlang with variance $k/\lambda^2$ and
            standard deviation $\sqrt{k}/\lambda$.

            Leaving when full saves each passenger half a mean gap, with no extra trips. The price
            is that nobody can say when the shuttle will go.
        """,
    )


@define("02-taking-turns", "By lot, or in turn?", "hard")
def taking_turns() -> Problem:
    by_lot, in_turn = 1 - math.exp(-0.5), 1 - 2 * math.exp(-1)
    return Problem(
        story="""
            Requests arrive as a Poisson stream of one a second, and are shared between two
            computers. A dispatcher can toss a fair coin for each request, or send them to the two
            computers in turn. Consider the gaps between the requests that the first computer gets.
        """,
        questions=[
            Probability(
                "With the coin, what share of those gaps are under a second?",
                by_lot,
                slips={"That is for the whole stream. This one has half the rate.": 1 - 1 / math.e},
            ),
            Probability(
                "And when the computers take turns?",
                in_turn,
                slips={
                    "That treats the stream as Poisson. Each gap is now a sum of two.": by_lot,
                    "That is exactly two requests in a second. More will do too.": 0.5 / math.e,
                },
            ),
            Open(
                """
                Each request takes exactly a second of computing. Under which rule is the share of
                requests that wait equal to the share of time that a computer is busy? Which rule
                would you choose? Explain.
                """,
                points=2,
            ),
        ],
        hint="Taking turns, a gap is under a second if at least two requests come in that second.",
        solution=r"""
            **(a)** Splitting by chance gives a Poisson stream of rate $1/2$, so the share is
            $1 - e^{-1/2} = <<by_lot>>$.

            **(b)** The gap ends at the second request from now. The chance of two or more in a
            second is $1 - e^{-1} - e^{-1} = <<in_turn>>$.

            **(c)** Under either rule a computer gets a second of work every two seconds, and is
            busy half of the time. With the coin its arrivals are Poisson, so by PASTA half of them
            find it busy.

            Taking turns gives Erlang gaps, and PASTA does not apply. The mean gap is the same, but
            short gaps are rarer, so we expect fewer requests to wait. A simulation finds about a
            third. Taking turns is the better rule, because the coin adds variability for nothing.
        """,
        values=locals(),
    )
