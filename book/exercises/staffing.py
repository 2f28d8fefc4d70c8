"""Exercises on choosing the number of servers."""

import math

from qtheory import MMc, cheapest_servers, erlang_b, erlang_c, servers_needed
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
    "10-build-machines",
    "Build machines",
    "easy",
    rate=range(10, 23),
    minutes=(8, 10, 12),
    target=(1, 2),
)
def build_machines(rate: int = 14, minutes: int = 10, target: int = 1) -> Problem:
    a = rate * minutes / 60
    require(rate * minutes % 60 != 0)
    first = math.floor(a) + 1
    needed = servers_needed(arrival_rate=a, service_rate=1, mean_wait=target / minutes)
    require(needed > first + 1)
    pools = [MMc(arrival_rate=a, service_rate=1, servers=c) for c in range(first, needed + 1)]
    table = "\n".join(
        f"| {pool.servers} | {erlang_b(a, pool.servers):.4f} | {pool.prob_wait:.4f} "
        f"| {minutes * pool.Wq:.2f} |"
        for pool in pools
    )
    return Problem(
        story="""
            A software team submits builds as a Poisson stream of <<rate>> an hour. A build takes
            one machine for an exponential time with a mean of <<minutes>> minutes. The team wants
            the mean wait for a machine to be at most <<target>> min.
        """,
        questions=[
            Count(
                "How many machines does it need?",
                needed,
                unit="machines",
                slips={
                    "That many keep up with the work, but the wait is far too long.": first,
                    "With that many, the mean wait is still above the target.": needed - 1,
                },
                points=2,
            )
        ],
        hint=r"Get $B$ by recursion, $C$ from $B$, and then $W_q = C/((c - a)\mu)$.",
        solution=r"""
            The offered load is $a = <<a>>$, so the search starts at <<first>> machines. In minutes,
            $W_q = <<minutes>>\,C/(c - a)$.

            | Machines | $B$ | $C$ | $W_q$ (min) |
            |---|---|---|---|
            <<table>>

            The first row to meet the target has <<needed>> machines.
        """,
        values=locals(),
    )


@define(
    "10-merged-centres",
    "True or false: four centres in one",
    "easy",
    load=(25, 36, 49, 64, 81),
    spare=range(5, 11),
)
def merged_centres(load: int = 36, spare: int = 8) -> Problem:
    staff, pooled = load + spare, 4 * load
    beta, merged, separate = spare / math.sqrt(load), pooled + 2 * spare, 4 * staff
    before, after = erlang_c(load, staff), erlang_c(pooled, merged)
    return Problem(
        story="""
            A tax office has four enquiry centres. Each is offered <<load>> erlangs and has
            <<staff>> advisers. They are to be merged, with one line for all callers. The director
            says: "The work is the same, so we shall need all <<separate>> advisers if no more
            callers are to wait than now."
        """,
        questions=[
            Choice(
                "True or false, and why?",
                {
                    "True: the same utilization gives the same share who wait.": (
                        "That holds for one server. Compare Erlang C for small and large teams."
                    ),
                    "True: merging does not change the offered load.": (
                        "The load is the same, but what about the margin above it?"
                    ),
                    "False: four times the load needs only twice the spare advisers.": CORRECT,
                    "False: one centre's spare advisers will do for all four.": (
                        "The swings in demand do grow with the load, though more slowly."
                    ),
                },
            ),
            Count(
                "How many advisers does the square-root rule give, at the same grade of service?",
                merged,
                unit="advisers",
                slips={"That keeps the utilization, and not the grade, the same.": separate},
            ),
        ],
        hint=r"Find $\beta$ for one centre as it is now.",
        solution=r"""
            False. One centre has $\beta = <<spare>>/\sqrt{<<load>>} = <<beta>>$. The merged centre
            needs $<<pooled>> + \beta\sqrt{<<pooled>>} = <<merged>>$ advisers.

            Erlang C bears this out: <<before:3%>> of callers wait now, and <<after:3%>> would wait
            then.
        """,
        values=locals(),
    )


@define(
    "10-patience",
    "How patient are they?",
    "easy",
    wait=range(12, 31, 3),
    percent=range(4, 11),
    calls=range(150, 301, 50),
)
def patience(wait: int = 18, percent: int = 6, calls: int = 200) -> Problem:
    share = percent / 100
    mean_patience, busy = wait / share, calls * (1 - share) / 10
    return Problem(
        story="""
            A ticket line gets <<calls>> calls an hour, and a call that is answered takes 6 minutes
            on average. The log shows that <<percent>>% of callers hang up. The mean time on hold,
            over all callers, is <<wait>> seconds. Assume the Erlang A model.
        """,
        questions=[
            Numeric(
                "What is the callers' mean patience?",
                mean_patience,
                unit="seconds",
                slips={"Most callers were answered long before their patience ran out.": wait},
            ),
            Numeric(
                "How many agents are busy, on average?",
                busy,
                unit="agents",
                slips={"That is the offered load. Some of it hangs up.": calls / 10},
            ),
        ],
        hint="Neither part needs the number of agents.",
        solution=r"""
            **(a)** The share who abandon is $\gamma W_q$, so the mean patience is
            $1/\gamma = <<wait>>/<<share>> = <<mean_patience>>$ seconds. Averaging the waits of
            those who hung up would give far less, because only the least patient get to show their
            patience.

            **(b)** By Little's law for the agents, $<<calls>> \times (1 - <<share>>) \times 6/60 =
            <<busy>>$ are busy.
        """,
        values=locals(),
    )


@define(
    "10-loading-bays",
    "Crews for the loading bays",
    "medium",
    rate=steps(2.5, 4.5, 0.5),
    minutes=(35, 45, 50),
    crew=range(40, 71, 10),
    lorry=range(80, 161, 20),
)
def loading_bays(rate: float = 3, minutes: int = 45, crew: int = 50, lorry: int = 120) -> Problem:
    a = rate * minutes / 60
    require(a % 1 > 0.01)
    first = math.floor(a) + 1
    best = cheapest_servers(arrival_rate=a, service_rate=1, server_cost=crew, waiting_cost=lorry)
    require(best > first)
    lines = {c: MMc(arrival_rate=a, service_rate=1, servers=c).Lq for c in range(first, best + 2)}
    costs = {c: crew * c + lorry * line for c, line in lines.items()}
    table = "\n".join(f"| {c} | {lines[c]:.4f} | {costs[c]:.1f} |" for c in lines)
    worth = crew / (lines[best] - lines[best + 1])
    return Problem(
        story="""
            A firm's own lorries reach its depot as a Poisson stream of <<rate>> an hour. A crew
            unloads one in an exponential time with a mean of <<minutes>> minutes, and costs
            <<crew>> an hour. A lorry costs <<lorry>> for each hour that it waits for a crew.
        """,
        questions=[
            Count(
                "How many crews cost least in all?",
                best,
                unit="crews",
                slips={"That is the fewest who keep up. Count the waiting lorries too.": first},
            ),
            Numeric(
                "Above what hourly cost of a waiting lorry would one more crew than that pay?",
                worth,
                slips={"The extra crew does not remove the whole line.": crew / lines[best]},
            ),
        ],
        hint=r"Tabulate $L_q = C\,a/(c - a)$, and compare each fall with the ratio of the costs.",
        solution=r"""
            The offered load is $a = <<a>>$.

            | Crews | $L_q$ | Cost per hour |
            |---|---|---|
            <<table>>

            **(a)** The cost is lowest with <<best>> crews.

            **(b)** The next crew pays when $k_w$ times the fall in $L_q$ exceeds its wage. Dividing
            <<crew>> by the difference between the last two rows gives $k_w = <<worth>>$.
        """,
        values=locals(),
    )


@define(
    "10-rowing-boats",
    "Rowing boats",
    "medium",
    rate=range(3, 7),
    fee=range(10, 17, 2),
    upkeep=(3, 4, 5),
)
def rowing_boats(rate: int = 4, fee: int = 12, upkeep: int = 4) -> Problem:
    a = 0.75 * rate
    best = cheapest_servers(
        arrival_rate=rate, service_rate=4 / 3, server_cost=upkeep, loss_cost=fee, waiting_places=0
    )
    losses = {c: erlang_b(a, c) for c in range(best - 1, best + 2)}
    profits = {c: fee * rate * (1 - loss) - upkeep * c for c, loss in losses.items()}
    table = "\n".join(f"| {c} | {losses[c]:.4f} | {profits[c]:.2f} |" for c in losses)
    require(best > math.ceil(a))
    return Problem(
        story="""
            Parties come to a boating lake as a Poisson stream of <<rate>> an hour. Each pays a flat
            <<fee>> and keeps a boat for 45 minutes on average, or walks on if no boat is free. A
            boat costs the owner <<upkeep>> an hour, on the water or not.
        """,
        questions=[
            Count(
                "How many boats give the greatest profit?",
                best,
                unit="boats",
                slips={"That only covers the mean demand, and loses too many.": math.ceil(a)},
            ),
            Numeric(
                "What is the hourly profit then?",
                profits[best],
                slips={"Parties who walk on do not pay.": fee * rate - upkeep * best},
            ),
        ],
        hint="A lost party costs one fee. Add boats while each wins back more than it costs.",
        solution=r"""
            The offered load is $a = <<a>>$, and the hourly profit with $c$ boats is
            $<<fee>> \times <<rate>>\,(1 - B(c, a)) - <<upkeep>>\,c$. The recursion gives, near the
            peak:

            | Boats | Share lost | Profit |
            |---|---|---|
            <<table>>

            So <<best>> boats are best. Each further boat is hired less often than the one before,
            and no longer earns its keep.
        """,
        values=locals(),
    )


@define(
    "10-average-day",
    "Find the error: the average day",
    "medium",
    quiet=range(6, 13, 2),
    busy=range(24, 35, 2),
)
def average_day(quiet: int = 10, busy: int = 30) -> Problem:
    mean = (quiet + busy) // 2
    a, a_quiet, a_busy = mean / 10, quiet / 10, busy / 10
    claimed, when_quiet, when_busy = erlang_c([a, a_quiet, a_busy], 4)
    right = (quiet * when_quiet + busy * when_busy) / (quiet + busy)
    return Problem(
        story="""
            A blood-test clinic has four nurses, who take an exponential time with a mean of 6
            minutes. Patients come at random, <<busy>> an hour through the long morning session and
            <<quiet>> an hour through an afternoon session of the same length. The manager reasons:

            1. Over the day, patients come at an average of <<mean>> an hour.
            2. So on average <<a>> nurses are busy.
            3. So the share of all patients who wait is Erlang C for that load, <<claimed:3%>>.
        """,
        questions=[
            Choice(
                "Which step is the first to go wrong?",
                {
                    "Step 1": "The sessions are equally long, so that is the mean rate.",
                    "Step 2": "The nurses keep up in both sessions, and work does average.",
                    "Step 3": CORRECT,
                },
            ),
            Probability(
                "Take each session to be in its steady state. What share of all patients wait?",
                right,
                slips={
                    "That is the manager's figure.": claimed,
                    "More patients come in the morning.": (when_quiet + when_busy) / 2,
                    "That is the morning alone.": when_busy,
                },
            ),
        ],
        hint="Apply Erlang C to each session. Then average over patients, not over hours.",
        solution=r"""
            Step 3 uses a formula for a constant rate. The morning has $C(4, <<a_busy>>) =
            <<when_busy>>$ and the afternoon $C(4, <<a_quiet>>) = <<when_quiet>>$. Weighting by the
            patients in each gives

            $$\frac{<<busy>> \times <<when_busy>> + <<quiet>> \times <<when_quiet>>}
            {<<busy>> + <<quiet>>} = <<right>>.$$

            The average load misleads twice. Waiting rises faster than the load does, and most
            patients come when it is worst.
        """,
        values=locals(),
    )


@define("10-as-patient-as-slow", "As patient as the service is long", "hard")
def as_patient_as_slow() -> Problem:
    symbols = {"a": (0.5, 3)}
    return Problem(
        story=r"""
            A street has one shoe-shiner, who is offered a load $a = \lambda/\mu$. His customers
            follow the Erlang A model, and their mean patience happens to equal the mean service
            time: $\gamma = \mu$.
        """,
        questions=[
            Formula(
                "What share of customers find him busy?",
                "1 - exp(-a)",
                symbols=symbols,
                slips={
                    "That is for customers who never give up.": "a",
                    "That is for customers who never wait.": "a/(1 + a)",
                },
            ),
            Formula(
                "What share give up?",
                "1 - (1 - exp(-a))/a",
                symbols=symbols,
                slips={
                    "That is the share who are served.": "(1 - exp(-a))/a",
                    "That is the mean line. Turn it into a share of arrivals.": "a - 1 + exp(-a)",
                },
                points=2,
            ),
        ],
        hint="Write down the death rate with $n$ present. You have met this chain before.",
        solution=r"""
            **(a)** With $n \ge 1$ present the death rate is $\mu + (n - 1)\gamma = n\mu$. That is
            the chain of M/M/∞, so the number present is Poisson with mean $a$. By PASTA, a share
            $1 - p_0 = 1 - e^{-a}$ find him busy.

            **(b)** He finishes customers at the rate $\mu(1 - e^{-a})$, out of the $\lambda$ who
            come. The rest give up, a share $1 - (1 - e^{-a})/a$.

            As a check, $L_q = L - (1 - p_0) = a - 1 + e^{-a}$, and $\gamma L_q/\lambda$ is the same
            share. With $\gamma = \mu$ the count is Poisson for any number of servers.
        """,
    )


@define("10-the-contract", "A contract with a hole in it", "hard")
def the_contract() -> Problem:
    return Problem(
        story="""
            A council hires a firm to answer its housing line, which gets 4 calls a minute of 5
            minutes each. The contract has one condition: "Of the calls that are answered, 80% shall
            be answered within 20 seconds." The council expects this to take about 25 agents.
        """,
        questions=[
            Open(
                """
                Show that the firm can meet the condition with 10 agents. Prove that at least half
                of the calls then go unanswered, as long as those answered still average 5 minutes.
                Then write a better condition, and say how it too might be abused.
                """,
                points=4,
            )
        ],
        hint="Who decides how many callers may be on hold? How much work can ten agents carry?",
        solution=r"""
            The firm allows no places on hold. Every call is then answered at once or gets a busy
            tone, so by the contract's count 100% are on time. Yet $B(10, 20) = 54\%$ are refused,
            and the service level, which counts all callers, is 46%.

            Let a share $s$ of calls be answered. By Little's law, $4s \times 5 = 20s$ agents are
            busy on average. That cannot exceed 10, so $s \le 1/2$. The bound needs the answered
            calls to average 5 minutes. A firm that could pick out the short calls would beat it:
            with exponential lengths, refusing every call of over 7 minutes lets ten agents answer
            66% of all calls.

            A better condition counts every attempt: "80% of all calls offered, those refused or
            abandoned included, shall be answered within 20 seconds, and at most 3% shall go
            unanswered." The second part stops the firm from neglecting callers who are already
            late. It could still cut calls short, which lowers the load until they ring back, so the
            council should also watch the share of repeat calls. Other answers are possible.
        """,
    )
