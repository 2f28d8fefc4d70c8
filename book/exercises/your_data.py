"""Exercises on going from a log to a model and a decision."""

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

from ._formulas import pk_wait


def _starts(arrivals: list[int], services: list[int], servers: int) -> list[int]:
    free_at, starts = [0] * servers, []
    for arrival, service in zip(arrivals, services, strict=True):
        free_at.sort()
        starts.append(max(arrival, free_at[0]))
        free_at[0] = starts[-1] + service
    return starts


def _waits(arrivals: list[int], services: list[int], servers: int) -> list[int]:
    starts = _starts(arrivals, services, servers)
    return [start - arrival for arrival, start in zip(arrivals, starts, strict=True)]


@define("19-parcel-counter", "The parcel counter", "easy", first=range(4, 9), third=range(2, 7))
def parcel_counter(first: int = 5, third: int = 4) -> Problem:
    arrivals, services = [0, 2, 6, 9, 24], [first, 3, third, 2, 3]
    starts = _starts(arrivals, services, 1)
    rows = "\n".join(
        f"| 10:{arrival:02} | 10:{start:02} | 10:{start + service:02} |"
        for arrival, start, service in zip(arrivals, starts, services, strict=True)
    )
    waits = _waits(arrivals, services, 1)
    listed, waited, worked = ", ".join(map(str, waits)), sum(waits), sum(services)
    Wq, busy = waited / 5, worked / 30
    return Problem(
        story="""
            You watch a parcel counter from 10:00 until 10:30, and note every customer.

            | Arrival | Start | End |
            |---|---|---|
            <<rows>>
        """,
        questions=[
            Numeric(
                "What was the mean wait in line?",
                Wq,
                unit="minutes",
                slips={
                    "Count those who did not wait, too.": waited / sum(map(bool, waits)),
                    "That is the time in the system. The wait ends at the start.": Wq + worked / 5,
                },
            ),
            Probability(
                "For what share of the time watched was the clerk busy?",
                busy,
                slips={"You watched for 30 minutes, the last three of them idle.": worked / 27},
            ),
        ],
        hint="Make two new columns: start less arrival, and end less start.",
        solution=r"""
            **(a)** The waits are <<listed>> minutes, so the mean is $<<waited>>/5 = <<Wq>>$.

            **(b)** The services add up to <<worked>> of the 30 minutes, a share of <<busy>>.

            These are facts about one half hour. Five customers say very little about the next.
        """,
        values=locals(),
    )


@define("19-perfect-fit", "True or false: a perfect fit", "easy")
def perfect_fit() -> Problem:
    return Problem(
        story=r"""
            A consultant has a day's log from a bank with one teller, from opening until the last
            customer left. He works out $L$, $\lambda$ and $W$, and finds that $L = \lambda W$ to
            six decimal places. "So the log confirms my M/M/1 model," he writes.
        """,
        questions=[
            Choice(
                "True or false, and why?",
                {
                    "True: so close an agreement cannot be chance.": (
                        "It is not chance. But could any log have disagreed?"
                    ),
                    "False: it confirms Poisson arrivals, but not exponential service.": (
                        "Does Little's law need Poisson arrivals?"
                    ),
                    "False: one day is too short, though a month would confirm it.": (
                        "A month's log would agree just as well, whatever the bank is like."
                    ),
                    "False: every such log agrees, whatever the model.": CORRECT,
                },
            )
        ],
        hint="Try it for a bank where customers come by appointment, exactly ten minutes apart.",
        solution=r"""
            False. If $n$ customers spend a total time $A$ in a day of length $t$, then $L = A/t$,
            $\lambda = n/t$ and $W = A/n$. The equation holds by arithmetic. A check is worth
            something only if it could have failed. Comparing the measured $W$ with
            $1/(\mu - \lambda)$ would be one, and so would plotting the tail of the service times.
        """,
    )


@define(
    "19-one-query",
    "A prediction from one query",
    "medium",
    jobs=range(400, 601, 50),
    work=range(18_000, 28_001, 2_000),
    squares=range(4_000_000, 7_000_001, 500_000),
)
def one_query(jobs: int = 500, work: int = 24_000, squares: int = 5_000_000) -> Problem:
    rate, mean, second = jobs / 36_000, work / jobs, squares / jobs
    total, squared = f"{work:,}", f"{squares:,}"
    scv = second / mean**2 - 1
    rho = rate * mean
    Wq = pk_wait(rate, mean, mean * math.sqrt(scv))
    memoryless = pk_wait(rate, mean, mean)
    return Problem(
        story="""
            A build server runs one job at a time. A database query over ten hours of steady use
            finds <<jobs>> jobs. Their running times, in seconds, add up to <<total>>, and the
            squares of those times add up to <<squared>>.
        """,
        questions=[
            Numeric(
                "What is the squared coefficient of variation of the running time?",
                scv,
                slips={
                    "That is E[S²]/E[S]². Subtract 1.": scv + 1,
                    "That is the coefficient itself. Square it.": math.sqrt(scv),
                },
            ),
            Numeric(
                "What mean wait does P–K predict?",
                Wq,
                unit="seconds",
                slips={
                    "That is M/M/1, which ignores the squares.": memoryless,
                    "That is the residual work. Divide by 1 − ρ.": Wq * (1 - rho),
                },
                follows=["<<memoryless>> * (1 + a)/2"],
            ),
        ],
        hint="Divide each sum by the number of jobs to get a moment.",
        solution=r"""
            **(a)** $E[S] = <<mean>>$ and $E[S^2] = <<second>>$, so
            $c_s^2 = E[S^2]/E[S]^2 - 1 = <<scv>>$.

            **(b)** In 36,000 seconds, $\lambda = <<rate>>$ and $\rho = <<rho>>$. So

            $$W_q = \frac{\lambda E[S^2]}{2(1 - \rho)} = <<Wq>> \text{ seconds}.$$

            The number of jobs cancels: this is the sum of squares over twice the idle time. Sums
            cannot show slow spells, though, so compare the result with the measured wait.
        """,
        values=locals(),
    )


@define(
    "19-second-window",
    "A replay by hand",
    "medium",
    first=range(6, 11),
    second=range(4, 8),
    fourth=range(3, 7),
)
def second_window(first: int = 10, second: int = 5, fourth: int = 4) -> Problem:
    arrivals, services = [0, 1, 3, 4, 9, 11], [first, second, 2, fourth, 3, 2]
    one, two = (_waits(arrivals, services, servers) for servers in (1, 2))
    alone, shared = sum(one) / 6, sum(two) / 6
    by_turns = sum(sum(_waits(arrivals[k::2], services[k::2], 1)) for k in (0, 1)) / 6
    listed_one, listed_two = (", ".join(map(str, waits)) for waits in (one, two))
    return Problem(
        story="""
            Six travellers reach an empty ticket office at minutes 0, 1, 3, 4, 9 and 11. Their
            services take <<first>>, <<second>>, 2, <<fourth>>, 3 and 2 minutes. They are served in
            order of arrival.
        """,
        questions=[
            Numeric(
                "Replay the log with one window. What is the mean wait?",
                alone,
                unit="minutes",
                slips={"That includes the service.": alone + sum(services) / 6},
            ),
            Numeric(
                "What is it with two windows and one line?",
                shared,
                unit="minutes",
                slips={
                    "The wait does not simply halve. Replay it.": alone / 2,
                    "Send each to the window that is free first, not to each by turns.": by_turns,
                },
            ),
        ],
        hint="Keep a note of when each window is next free.",
        solution="""
            Each service starts at the arrival, or when a window is first free if that is later.

            **(a)** The waits are <<listed_one>>, with a mean of <<alone>> minutes.

            **(b)** They are <<listed_two>>, with a mean of <<shared>> minutes.

            The replay assumes that the second clerk is as quick as the first, and that a shorter
            line would not have drawn more travellers.
        """,
        values=locals(),
    )


@define(
    "19-help-line",
    "Find the error: the help line",
    "medium",
    answered=range(210, 236, 5),
    lost=range(90, 201, 10),
)
def help_line(answered: int = 225, lost: int = 130) -> Problem:
    carried, offered = answered / 80, (answered + lost) / 80
    hourly = answered / 8
    needed = math.floor(offered) + 1
    return Problem(
        story="""
            A help line has three agents. In a steady eight-hour day they answered <<answered>>
            calls, which took 6 minutes each on average. Another <<lost>> callers, with the same
            kinds of question, hung up while waiting and did not call again. The manager wants to
            answer everybody, and reasons from the log of answered calls:

            1. An agent can handle 10 calls an hour.
            2. The log has <<answered>> rows, so demand is <<hourly>> calls an hour.
            3. The offered load is therefore <<carried>> erlangs.
            4. That is below 3, so three agents can keep up.
        """,
        questions=[
            Choice(
                "Which is the first step that is wrong?",
                {
                    "Step 1": "Sixty minutes at six a call make ten.",
                    "Step 2": CORRECT,
                    "Step 3": "This follows from the two rates before it.",
                    "Step 4": "This would follow, if that were the offered load.",
                },
            ),
            Count(
                "What is the fewest agents who could keep up if nobody hung up?",
                needed,
                unit="agents",
                slips={"That is the manager's answer.": 3},
            ),
        ],
        hint="Could a log of answered calls ever show a load well above 3?",
        solution=r"""
            **(a)** Step 2 measures the throughput, and calls it the demand. Three agents cannot do
            more than 3 erlangs of work, so this method would approve of any number of agents.

            **(b)** With all the callers, the offered load is
            $(<<answered>> + <<lost>>)/(8 \times 10) = <<offered>>$. The number of agents must
            exceed that, so it takes <<needed>>. Short waits may need more.
        """,
        values=locals(),
    )


@define(
    "19-wrap-up",
    "The notes between calls",
    "medium",
    rate=steps(10, 12.5, 0.5),
    sd=range(2, 6),
    notes=range(20, 41, 5),
)
def wrap_up(rate: float = 12, sd: int = 3, notes: int = 30) -> Problem:
    mean = 4 + notes / 60
    logged, true = pk_wait(rate / 60, 4, sd), pk_wait(rate / 60, mean, sd)
    rho, rho_true = rate * 4 / 60, rate * mean / 60
    more_work, more_wait = mean / 4 - 1, true / logged - 1
    return Problem(
        story="""
            A surgery's receptionist takes a Poisson stream of <<rate>> calls an hour, and callers
            hold until she answers. The telephone's log gives calls a mean of 4 minutes and a
            standard deviation of <<sd>>. It also shows callers on hold while no call is in
            progress. You find that she types notes for exactly <<notes>> seconds after every call.
        """,
        questions=[
            Numeric(
                "What mean wait does P–K predict from the log alone?",
                logged,
                unit="minutes",
                slips={"That includes the call itself.": logged + 4},
            ),
            Numeric(
                "What does it predict with the notes counted?",
                true,
                unit="minutes",
                slips={
                    "Notes delay everyone in line, not just the next.": logged + notes / 60,
                    "The second moment grows as well as ρ.": logged * (1 - rho) / (1 - rho_true),
                },
            ),
        ],
        hint="A service lasts until the server is ready for the next customer.",
        solution=r"""
            **(a)** With $\rho = <<rho>>$ and $E[S^2] = 4^2 + <<sd>>^2$, the wait is <<logged>>
            minutes.

            **(b)** A constant raises the mean to <<mean>> and leaves the variance alone. Now
            $\rho = <<rho_true>>$ and $E[S^2] = <<mean>>^2 + <<sd>>^2$, which give <<true>> minutes.

            The notes add <<more_work:2%>> to the work and <<more_wait:3%>> to the wait.
        """,
        values=locals(),
    )


@define("19-headroom", "How much headroom?", "hard")
def headroom() -> Problem:
    return Problem(
        story=r"""
            A log of one server passes the checks for M/G/1, and gives $\lambda$, $E[S]$ and
            $E[S^2]$. The mean wait must not exceed $w$.
        """,
        questions=[
            Formula(
                "By what factor can the traffic be multiplied before the wait reaches $w$?",
                "2 w/(lambda (E[S^2] + 2 w E[S]))",
                symbols={"lambda": (0.2, 0.5), "E[S]": (0.5, 1), "E[S^2]": (1, 3), "w": (2, 5)},
                slips={
                    "That is where the queue becomes unstable.": "1/(lambda E[S])",
                    "The wait is not proportional to the traffic, since ρ grows too.": (
                        "2 w (1 - lambda E[S])/(lambda E[S^2])"
                    ),
                    "That is the largest arrival rate. Divide by today's.": (
                        "2 w/(E[S^2] + 2 w E[S])"
                    ),
                },
                points=2,
            )
        ],
        hint=r"Put $g\lambda$ for $\lambda$ in P–K, in both places.",
        solution=r"""
            Set $g\lambda E[S^2]/(2(1 - g\lambda E[S])) = w$. Clearing the fraction leaves an
            equation that is linear in $g$, so

            $$g = \frac{2w}{\lambda\,(E[S^2] + 2wE[S])}.$$

            However lax the target, $g$ stays below $1/\rho$. The utilization at the limit is
            $w/(w + r)$, where $r = E[S^2]/(2E[S])$ is the mean residual service. That is a better
            level for an alarm than any fixed percentage.
        """,
    )


@define(
    "19-how-long-to-watch",
    "How long must you watch?",
    "hard",
    percent=range(70, 96, 5),
    within=range(4, 11, 2),
)
def how_long_to_watch(percent: int = 90, within: int = 10) -> Problem:
    idle, error = 1 - percent / 100, within / 100
    needed = (1.96 / (error * idle)) ** 2
    require(needed < 200_000)
    return Problem(
        story=r"""
            A bottling machine's service time is known exactly. Crates reach it as a Poisson stream,
            and it is busy about <<percent>>% of the time. You will estimate $\lambda$ by counting
            crates, and put the estimate into P–K. A Poisson count near $n$ has a standard deviation
            of $\sqrt{n}$.
        """,
        questions=[
            Numeric(
                """
                About how many crates must you count for the predicted wait to be within <<within>>%
                with 95% confidence? Use the elasticity, and 1.96 standard deviations.
                """,
                needed,
                unit="crates",
                slips={
                    "That fixes λ so closely. The wait is more sensitive.": (1.96 / error) ** 2,
                    "The error falls as the square root of the count.": math.sqrt(needed),
                },
                points=2,
            ),
            Open(
                """
                It takes many shifts to count so many, and the rate turns out to differ from shift
                to shift. Is P–K at the overall rate then too high or too low? What would you do?
                """,
                points=2,
            ),
        ],
        hint=r"The relative error of the count is $1/\sqrt{n}$. By how much does P–K magnify it?",
        solution=r"""
            **(a)** The elasticity to $\lambda$ is $1/(1 - \rho)$, so we need

            $$\frac{1.96}{\sqrt{n}} \times \frac{1}{<<idle>>} = <<error>>,$$

            which gives $n = <<needed:3>>$.

            **(b)** Too low, if shifts are long enough to settle. The mean line $L_q$ is convex in
            $\lambda$, so its average over the shifts exceeds its value at the average rate. By
            Little's law the same holds for the mean wait of all crates. Predict each kind of shift
            by itself and weight the waits by the numbers of crates, or replay the log. More
            counting cannot mend a wrong assumption.
        """,
        values=locals(),
    )


@define("19-starved-worker", "The starved worker", "hard", growth=steps(1.6, 2.4, 0.1))
def starved_worker(growth: float = 2) -> Problem:
    # The sums of the measured log one_worker, in milliseconds.
    requests, watched, elapsed, on_core, squares = 3564, 299_694, 108_841, 49_176, 956_334
    off_core, mean, second = 1 - on_core / elapsed, on_core / requests, squares / requests
    today, sd = requests / watched, math.sqrt(second - mean**2)
    rate = growth * today
    rho, Wq = rate * mean, pk_wait(rate, mean, sd)
    return Problem(
        story="""
            The log `one_worker` is of a worker that hashes passwords, on a two-core computer that
            was running other jobs. Hashing needs nothing but a processor, and the column `cpu_ms`
            holds the processor time of each request. In 299,694 ms there were 3,564 requests. Their
            service times, from start to end, add up to 108,841 ms. Their `cpu_ms` add up to 49,176,
            and the squares of those to 956,334. Traffic will grow to <<growth>> times today's, and
            the mean wait must stay under 100 ms.
        """,
        questions=[
            Probability(
                "For what share of its service time was the worker off the processor?",
                off_core,
                slips={
                    "That is the share for which it was on the processor.": 1 - off_core,
                    "Divide by the time in service, not the length of the log.": (
                        (elapsed - on_core) / watched
                    ),
                },
            ),
            Numeric(
                "What mean wait does P–K predict after the growth, on a core of the worker's own?",
                Wq,
                unit="milliseconds",
                slips={
                    "That is for today's traffic.": pk_wait(today, mean, sd),
                    "That includes the service.": Wq + mean,
                    "That is M/M/1, which ignores the squares.": pk_wait(rate, mean, mean),
                },
                points=2,
            ),
            Choice(
                "Which remedy does the log support?",
                {
                    "A second worker on the same computer.": "Where would it find a processor?",
                    "A core that the one worker has to itself.": CORRECT,
                    "A longer buffer for the queue.": "Nothing was lost. Would waits be shorter?",
                },
            ),
            Open(
                """
                In a notebook, replay the log at the new traffic twice: with its service times, and
                with `cpu_ms` in their place. Compare each with P–K. What might still spoil the
                second forecast?
                """,
                points=2,
            ),
        ],
        hint="""
            On a core of its own, a request's service time would be its `cpu_ms`. To read that
            column, pass `service="cpu_ms"` to `read_log`. To add traffic, shorten the gaps.
        """,
        solution=r"""
            **(a)** $1 - 49176/108841 = <<off_core>>$. Over half of what the log calls service was
            waiting in a second queue, the one for a processor.

            **(b)** $E[S] = <<mean>>$ ms and $E[S^2] = <<second>>$. With $\lambda = <<rate>>$ per
            ms, $\rho = <<rho>>$, and

            $$W_q = \frac{\lambda E[S^2]}{2(1 - \rho)} = <<Wq>> \text{ ms}.$$

            **(c)** One worker with a core of its own meets the target with ease. A second worker on
            the same computer would join the same queue for a processor.

            **(d)** At twice the traffic, the service times give a mean wait of 338 ms where P–K
            says 97, because they come in slow spells. The processor times give 5.4 ms where P–K
            says 4.7: the slow spells were mostly the other jobs' doing. But these times were
            measured on a crowded computer, and the log has none from a quiet one. The forecast is
            untested until the worker has been moved and measured again.
        """,
        values=locals(),
    )
