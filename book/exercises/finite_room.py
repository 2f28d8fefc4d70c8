"""Exercises on queues with a finite waiting room."""

import itertools
import math

from qtheory import MM1K, MMcK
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
    "08-drive-through",
    "The drive-through",
    "easy",
    rate=range(14, 29),
    minutes=(2, 2.5, 3),
    spaces=range(2, 6),
)
def drive_through(rate: int = 20, minutes: float = 2.5, spaces: int = 3) -> Problem:
    rho, K = rate * minutes / 60, spaces + 1
    require(0.7 < rho < 1.3 and abs(rho - 1) > 0.02)
    lane = MM1K(arrival_rate=rate, service_rate=60 / minutes, capacity=K)
    one_short = MM1K(arrival_rate=rate, service_rate=60 / minutes, capacity=spaces)
    return Problem(
        story="""
            Cars come to a bakery's drive-through window as a Poisson stream of <<rate>> an hour,
            and are served in an exponential time with a mean of <<minutes>> minutes. The lane holds
            <<spaces>> cars behind the one at the window. A driver who finds it full drives on.
        """,
        questions=[
            Probability(
                "What share of the drivers drive on?",
                lane.prob_block,
                slips={"The capacity includes the car at the window.": one_short.prob_block},
            ),
            Numeric(
                "How many cars are served an hour?",
                lane.throughput,
                unit="cars per hour",
                slips={"That counts those who drive on.": rate},
            ),
        ],
        hint="Decide first what $K$ is.",
        solution=r"""
            **(a)** The capacity is $K = <<K>>$, and $\rho = <<rho>>$. So

            $$p_K = \frac{(1 - \rho)\rho^K}{1 - \rho^{K+1}} = <<lane.prob_block>>.$$

            **(b)** The effective rate is $<<rate>>\,(1 - p_K) = <<lane.throughput>>$ an hour.
        """,
        values=locals(),
    )


@define("08-bigger-yard", "True or false: a bigger yard", "easy", rate=range(12, 17))
def bigger_yard(rate: int = 12) -> Problem:
    floor = 1 - 10 / rate
    return Problem(
        story="""
            A scrapyard's one crusher can deal with 10 wrecks a day, and <<rate>> a day are offered
            to it. Wrecks that find the yard full go to a rival. The owner says: "If I buy enough
            land, I can get my losses under 5%."
        """,
        questions=[
            Choice(
                "True or false, and why?",
                {
                    "True: the loss falls geometrically with the room.": (
                        "It does when the load is below 1. What is the load here?"
                    ),
                    "True: a finite queue is always stable.": (
                        "It is stable because it turns work away."
                    ),
                    "False: the crusher's speed sets a floor under the loss.": CORRECT,
                    "False: more room raises the loss.": "More room never raises the loss.",
                },
            ),
            Probability(
                "What share would be lost with a very large yard?",
                floor,
                slips={"Divide the excess by what is offered, not by what is done.": rate / 10 - 1},
            ),
        ],
        hint="How many wrecks a day can leave through the crusher?",
        solution=r"""
            False. At most 10 of the <<rate>> can be crushed, so the loss is at least
            $1 - 10/<<rate>> = <<floor:3%>>$, and it tends to that as the yard grows. The new land
            would fill up with wrecks and stay full.
        """,
        values=locals(),
    )


@define(
    "08-walk-in-clinic",
    "Find the error: the walk-in clinic",
    "medium",
    rate=range(5, 9),
    seats=range(3, 6),
)
def walk_in_clinic(rate: int = 6, seats: int = 3) -> Problem:
    K, rho = seats + 1, rate / 4
    clinic = MM1K(arrival_rate=rate, service_rate=4, capacity=K)
    claimed, right = 60 * clinic.L / rate, 60 * clinic.W
    return Problem(
        story=r"""
            A nurse can see 4 patients an hour, with exponential times. Patients come as a Poisson
            stream of <<rate>> an hour, and go elsewhere if the <<seats>> waiting seats are taken. A
            report works out how long a visit lasts.

            1. This is M/M/1/K with $K = <<K>>$ and $\rho = <<rho>>$.
            2. Although $\rho > 1$, there is a steady state, with $p_n$ proportional to $\rho^n$.
            3. That gives $L = <<clinic.L>>$.
            4. By Little's law, a visit lasts $L/<<rate>>$ hours, or <<claimed:3>> minutes.
        """,
        questions=[
            Choice(
                "Which step is the first to go wrong?",
                {
                    "Step 1": "The seats and the patient being seen make K.",
                    "Step 2": "A finite sum of weights cannot diverge.",
                    "Step 3": "That is the mean of the law in step 2.",
                    "Step 4": CORRECT,
                },
            ),
            Numeric(
                "How long does a visit really last, on average?",
                right,
                unit="minutes",
                slips={
                    "That is the report's figure.": claimed,
                    "That is the wait alone.": 60 * clinic.Wq,
                },
            ),
        ],
        hint="Which patients contribute to $L$?",
        solution=r"""
            Step 4 divides by the offered rate. A share $p_K = <<clinic.prob_block>>$ never come in,
            so the rate through the clinic is <<clinic.throughput>> an hour, and

            $$W = \frac{<<clinic.L>>}{<<clinic.throughput>>} \text{ hours} = <<right>>
            \text{ minutes}.$$

            The report's figure is the mean over all who came, with a zero for those sent away.
        """,
        values=locals(),
    )


@define(
    "08-event-buffer", "A detector's buffer", "medium", rho=steps(0.6, 0.9, 0.05), nines=range(3, 7)
)
def event_buffer(rho: float = 0.75, nines: int = 4) -> Problem:
    target, one_in = 10.0**-nines, 10**nines

    def loss(capacity: int) -> float:
        return float(MM1K(arrival_rate=rho, service_rate=1, capacity=capacity).prob_block)

    exact = math.log(target / (1 - rho + rho * target)) / math.log(rho)
    K = next(size for size in itertools.count(math.floor(exact)) if loss(size) <= target)
    by_tail = math.ceil(math.log(target) / math.log(rho))
    achieved = loss(K)
    return Problem(
        story="""
            A particle detector writes events to disk one at a time, in exponential times. Events
            come as a Poisson stream, at <<rho:%>> of the rate at which they can be written. An
            event that finds the memory full is lost, and at most one in <<one_in>> may be.
        """,
        questions=[
            Count(
                "How many events must the memory hold, the one being written included?",
                K,
                unit="events",
                slips={"That makes P(N ≥ K) small in M/M/1, which overstates the loss.": by_tail},
                points=2,
            )
        ],
        hint=r"Set $p_K$ equal to the target $\varepsilon$, and solve for $\rho^K$.",
        solution=r"""
            The condition $(1 - \rho)\rho^K/(1 - \rho^{K+1}) \le \varepsilon$ rearranges to

            $$\rho^K \le \frac{\varepsilon}{1 - \rho + \rho\varepsilon},
            \qquad\text{so}\qquad K \ge <<exact>>.$$

            Room for <<K>> events is enough, and loses a share <<achieved:3>>. The tail of the
            unlimited queue would have asked for <<by_tail>>.
        """,
        values=locals(),
    )


@define(
    "08-chargers", "Chargers or parking?", "medium", rate=steps(2, 4, 0.5), minutes=(30, 36, 40, 45)
)
def chargers(rate: float = 3, minutes: int = 40) -> Problem:
    a = rate * minutes / 60

    def loss(servers: int, capacity: int) -> float:
        return float(
            MMcK(arrival_rate=a, service_rate=1, servers=servers, capacity=capacity).prob_block
        )

    now, with_bay, with_charger = loss(2, 3), loss(2, 4), loss(3, 3)
    w2, w3, w4, v3 = a**2 / 2, a**3 / 4, a**4 / 8, a**3 / 6
    better = "the charger" if with_charger < with_bay else "the extra bay"
    return Problem(
        story="""
            A roadside station has two chargers and one bay where a car can wait. Cars come as a
            Poisson stream of <<rate>> an hour, charge for an exponential time with a mean of
            <<minutes>> minutes, and drive on if there is no room.
        """,
        questions=[
            Probability(
                "What share are lost if a second waiting bay is built?",
                with_bay,
                slips={"That is today's loss. The capacity becomes 4.": now},
            ),
            Probability(
                "What share are lost if, instead, the one waiting bay gets a charger?",
                with_charger,
                slips={"With three cars present, all three are now charging.": now},
            ),
        ],
        hint="Write down the weights state by state. No closed formula is needed.",
        solution=r"""
            The offered load is $a = <<a>>$, and states 0 to 2 have the weights $1$, $a$ and
            $a^2/2 = <<w2>>$ in every case.

            **(a)** With two chargers each further state multiplies by $a/2$, giving <<w3>> and
            <<w4>>. The last weight over the sum of all five is <<with_bay>>.

            **(b)** With three chargers state 3 has the weight $a^3/6 = <<v3>>$, and it is the last.
            The loss is <<with_charger>>.

            Today's loss is <<now:3>>, and at this load <<better>> lowers it more. Only the charger
            also does away with waiting.
        """,
        values=locals(),
    )


@define("08-in-balance", "Exactly in balance", "hard")
def in_balance() -> Problem:
    symbols = {"K": range(2, 10), "mu": (1, 3), "lambda": "mu"}
    return Problem(
        story=r"""
            A bottling line is designed so that crates arrive at a labelling machine exactly as fast
            as it works: an M/M/1/K queue with $\lambda = \mu$.
        """,
        questions=[
            Formula(
                "At what rate do crates get through?",
                "mu K/(K + 1)",
                symbols=symbols,
                slips={"There are K + 1 states, counting the empty one.": "mu (K - 1)/K"},
            ),
            Formula(
                "What is the mean stay of a crate that gets in?",
                "(K + 1)/(2 mu)",
                symbols=symbols,
                slips={
                    "That divides L by the offered rate.": "K/(2 mu)",
                    "That is the wait alone.": "(K - 1)/(2 mu)",
                },
            ),
        ],
        hint="All the states are equally likely.",
        solution=r"""
            **(a)** Each of the $K + 1$ states has probability $1/(K + 1)$, so
            $\lambda_{\text{eff}} = \mu K/(K + 1)$.

            **(b)** $L = K/2$, so $W = L/\lambda_{\text{eff}} = (K + 1)/(2\mu)$. Directly: an
            admitted crate finds $0, 1, \dots, K - 1$ with equal chances, and so stays for
            $1, 2, \dots, K$ services.

            To get 99% of the machine's speed takes $K = 99$, and a stay of 50 service times.
            Balancing a line exactly is expensive.
        """,
    )


@define("08-admitted-see", "What the admitted see", "hard")
def admitted_see() -> Problem:
    return Problem(
        story="""
            Arrivals at an M/M/1/K queue see time averages. Those who are *admitted* do not, since
            none of them finds the system full.
        """,
        questions=[
            Open(
                r"""
                Show that an admitted customer finds the steady state of M/M/1/(K − 1). Deduce that
                $W = (L_{K-1} + 1)/\mu$, where $L_{K-1}$ is the mean number in that smaller queue.
                """,
                points=3,
            )
        ],
        hint="Condition on $N < K$, and look at the ratios of neighbouring probabilities.",
        solution=r"""
            An admitted customer finds $n$ with probability $p_n/(1 - p_K)$, for $n < K$. These
            numbers are proportional to $\rho^n$ and add up to 1 over $0, \dots, K - 1$. Only one
            law does that, and it is the steady state of M/M/1/(K − 1).

            A customer who finds $n$ stays for $n + 1$ exponential services, so the mean stay is
            $(L_{K-1} + 1)/\mu$. In effect she sees the system as it would be if her own place did
            not exist. The same idea solves closed networks in Chapter 17.
        """,
    )
