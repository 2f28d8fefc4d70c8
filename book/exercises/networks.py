"""Exercises on networks of queues."""

from qtheory.exercises import (
    CORRECT,
    Choice,
    Formula,
    Numeric,
    Open,
    Problem,
    define,
    require,
    steps,
)


@define("17-blood-donors", "The blood donors", "easy", rate=range(8, 13), rest=[10, 15, 20])
def blood_donors(rate: int = 10, rest: int = 15) -> Problem:
    desk, nurse = 60 / (20 - rate), 60 / (15 - rate)
    stay = desk + nurse + 12 + rest
    present = rate * stay / 60
    return Problem(
        story="""
            Donors come to a blood bank as a Poisson stream of <<rate>> an hour. One clerk registers
            them, in 3 minutes on average, and then one nurse screens them, in 4. They give blood
            for 12 minutes and rest for <<rest>>, and never have to wait for a couch or a chair. All
            these times are independent and exponential.
        """,
        questions=[
            Numeric(
                "How long does a donor stay, on average?",
                stay,
                unit="minutes",
                slips={"That leaves out the waits for the clerk and the nurse.": 19 + rest},
            ),
            Numeric(
                "How many donors are in the building, on average?",
                present,
                unit="donors",
                slips={"Count those giving blood and resting too.": rate * (desk + nurse) / 60},
            ),
        ],
        hint="By Burke's theorem every station has Poisson arrivals, at the same rate.",
        solution=r"""
            **(a)** The clerk and the nurse are M/M/1 queues with rates of 20 and 15 an hour. Their
            mean stays $1/(\mu - \lambda)$ are <<desk>> and <<nurse>> minutes. The other two
            stations have no waiting, so the total is
            $<<desk>> + <<nurse>> + 12 + <<rest>> = <<stay>>$ minutes.

            **(b)** By Little's law for the building, $L = <<rate>> \times <<stay>>/60 =
            <<present>>$.
        """,
        values=locals(),
    )


@define("17-faster-check-in", "True or false: moving the line", "easy")
def faster_check_in() -> Problem:
    return Problem(
        story="""
            At a small airport, a Poisson stream of passengers goes through one check-in desk and
            then one security lane. Both have independent exponential times and unlimited room, and
            both keep up. The head of security objects to a faster desk: "It will only make the line
            longer at my end."
        """,
        questions=[
            Choice(
                "In the steady state, is that true or false, and why?",
                {
                    "True: passengers will reach security at a higher rate.": (
                        "In the steady state, can more leave the desk than come to it?"
                    ),
                    "True: a slow desk smooths the stream, and a fast one does not.": (
                        "A steady desk would. What does Burke say of an exponential one?"
                    ),
                    "False: security gets the same Poisson stream at either speed.": CORRECT,
                    "False: the line at security will get shorter too.": (
                        "Which of the security lane's own parameters has changed?"
                    ),
                },
            )
        ],
        hint="What does the stream that leaves an M/M/1 queue depend on?",
        solution="""
            False. By Burke's theorem the desk's output is Poisson at the arrival rate, whatever its
            speed. The security lane is the same M/M/1 queue as before, and all the time saved at
            the desk is a real saving.

            The objection does have force in a rush, when the desk cannot keep up. It then passes
            passengers on at its own rate, and a faster desk does move the line downstream.
        """,
    )


@define(
    "17-phone-repairs",
    "Back to the bench",
    "medium",
    rate=steps(3, 4.5, 0.5),
    fail=steps(0.15, 0.3, 0.05),
)
def phone_repairs(rate: float = 4, fail: float = 0.2) -> Problem:
    fresh = 0.75 * rate
    flow = fresh / (1 - fail)
    require(flow < 4.3)
    numbers = [rate / (6 - rate), flow / (5 - flow), flow / (10 - flow)]
    stay = 60 * sum(numbers) / rate
    most = 5 * rate / flow
    return Problem(
        story="""
            Broken phones reach a workshop as a Poisson stream of <<rate>> an hour. Diagnosis can
            handle 6 an hour. It scraps a quarter, and sends the rest to the repair bench, which can
            handle 5 an hour. Every repair goes on to a test, which can handle 10 an hour. Each test
            fails with probability <<fail>>, and the phone then goes back to the bench. Each station
            has one exponential server.
        """,
        questions=[
            Numeric(
                "At what rate do phones reach the bench, repeat visits included?",
                flow,
                unit="phones per hour",
                slips={
                    "That counts only first visits.": fresh,
                    "A phone can fail its test more than once.": fresh * (1 + fail),
                },
            ),
            Numeric(
                "What is the mean time in the workshop, over all phones?",
                stay,
                unit="minutes",
                slips={
                    "Not every phone visits each station once.": 60
                    * (1 / (6 - rate) + 1 / (5 - flow) + 1 / (10 - flow))
                },
                points=2,
                follows=["60 * (<<numbers[0]>> + a/(5 - a) + a/(10 - a))/<<rate>>"],
            ),
        ],
        hint="Solve the traffic equations, add up the mean numbers, and use Little's law once.",
        solution=r"""
            **(a)** The bench and the test have the same flow $x$, and
            $x = <<fresh>> + <<fail>>\,x$. So $x = <<flow>>$ an hour.

            **(b)** By Jackson's theorem each station holds $\lambda_i/(\mu_i - \lambda_i)$ phones
            on average. Divide the total by the rate from outside:

            $$W = \frac{<<numbers[0]>> + <<numbers[1]>> + <<numbers[2]>>}{<<rate>>} \text{ hours}
            = <<stay>> \text{ minutes}.$$

            The bench would be full at <<most:3>> new phones an hour.
        """,
        values=locals(),
    )


@define(
    "17-planning-office",
    "Find the error: the planning office",
    "medium",
    rate=range(3, 7),
    back=[0.2, 0.25, 0.4, 0.5],
)
def planning_office(rate: int = 4, back: float = 0.5) -> Problem:
    flow = rate / (1 - back)
    require(5 <= flow <= 8.5)
    visit = 1 / (10 - flow)
    visits = 1 / (1 - back)
    stay = visits * visit
    return Problem(
        story=r"""
            Applications reach a planning officer as a Poisson stream of <<rate>> a day. She can do
            10 reviews a day, in exponential times. After each review an application goes to the
            back of her pile with probability <<back>>, and is otherwise decided. An auditor writes:

            1. With repeats, she gets $<<rate>>/(1 - <<back>>) = <<flow>>$ reviews a day.
            2. The number on her desk has the law of M/M/1 with that arrival rate.
            3. A review, waiting included, averages $1/(10 - <<flow>>) = <<visit>>$ days.
            4. So the mean time from application to decision is <<visit>> days.
        """,
        questions=[
            Choice(
                "Which is the first step that is wrong?",
                {
                    "Step 1": "That solves the traffic equation.",
                    "Step 2": "The stream is not Poisson, but Jackson's theorem gives this anyway.",
                    "Step 3": "That is Little's law for one visit.",
                    "Step 4": CORRECT,
                },
            ),
            Numeric(
                "What is the right mean time to a decision?",
                stay,
                unit="days",
                slips={
                    "That is the time for one visit.": visit,
                    "Other applications' repeats lengthen the pile too.": visits / (10 - rate),
                },
            ),
        ],
        hint="Apply Little's law to applications, and then to reviews.",
        solution=r"""
            **(a)** Step 4 takes one visit for the whole stay.

            **(b)** An application is reviewed $1/(1 - <<back>>) = <<visits>>$ times on average, so
            in days $W = <<visits>> \times <<visit>> = <<stay>>$. Dividing the mean number on the
            desk by the <<rate>> new applications a day gives the same.
        """,
        values=locals(),
    )


@define("17-three-pallets", "Three pallets", "medium", mill=range(5, 10), drill=range(3, 7))
def three_pallets(mill: int = 6, drill: int = 4) -> Problem:
    at_mill, rows = 0.0, []
    for pallets in (1, 2, 3):
        times = mill * (1 + at_mill), drill * (pallets - at_mill)
        flow = pallets / sum(times)
        at_mill = flow * times[0]
        rows.append([*times, flow, at_mill])
    output = 60 * flow
    require(drill < mill and output < 0.95 * 60 / mill)
    one, two, three = rows
    return Problem(
        story="""
            A machining cell has three pallets, each carrying one part. A pallet goes to the mill,
            for <<mill>> minutes on average, and then to the drill, for <<drill>>. It then gets a
            new part at once, and returns to the mill. Both times are exponential.
        """,
        questions=[
            Numeric(
                "How many parts does the cell make in an hour?",
                output,
                unit="parts per hour",
                slips={
                    "That is the bottleneck bound. The mill is sometimes idle.": 60 / mill,
                    "That assumes that no pallet ever waits.": 180 / (mill + drill),
                },
                points=2,
            ),
            Numeric(
                "How many pallets are at the mill, on average?",
                at_mill,
                unit="pallets",
                slips={"That is what an arriving pallet finds there.": two[3]},
                follows=["a/60 * <<times[0]>>"],
            ),
        ],
        hint="Use mean value analysis with no think time, for one pallet, then two, then three.",
        solution=r"""
            Each row uses the mean numbers of the row before. The pallets that are not at the mill
            are at the drill. Times are in minutes.

            | Pallets | Time at mill | Time at drill | $X$ | Number at mill |
            |---|---|---|---|---|
            | 1 | <<one[0]>> | <<one[1]>> | <<one[2]>> | <<one[3]>> |
            | 2 | <<two[0]>> | <<two[1]>> | <<two[2]>> | <<two[3]>> |
            | 3 | <<three[0]>> | <<three[1]>> | <<three[2]>> | <<three[3]>> |

            **(a)** $60X = <<output>>$ parts an hour.

            **(b)** <<at_mill>> pallets.
        """,
        values=locals(),
    )


@define(
    "17-load-test", "Reading a load test", "medium", reads=range(6, 11), users=range(300, 601, 50)
)
def load_test(reads: int = 8, users: int = 400) -> Problem:
    demand = 5 * reads
    most = 1000 / demand
    response = users / most - 5
    return Problem(
        story="""
            Each request to a web shop needs one run of 20 ms on its processor, and <<reads>> reads
            of 5 ms each from its one disk. In a load test, <<users>> simulated users each send a
            request, wait for the reply, think for 5 seconds on average, and repeat.
        """,
        questions=[
            Numeric(
                "What is the most that the shop could serve, with any number of users?",
                most,
                unit="requests per second",
                slips={
                    "The bottleneck has the greatest demand, not the longest single service.": 50,
                    "The processor and the disk can work at the same time.": 1000 / (20 + demand),
                },
            ),
            Numeric(
                "What lower bound does that put on the mean response time in this test?",
                response,
                unit="seconds",
                slips={"That is a whole cycle. Take away the think time.": response + 5},
                follows=["<<users>>/a - 5"],
            ),
        ],
        hint="Find each station's demand. Then apply Little's law to the whole cycle.",
        solution=r"""
            **(a)** The demands are 20 ms at the processor and <<demand>> ms at the disk. The disk
            is the bottleneck, and $X \le 1000/<<demand>> = <<most>>$ a second.

            **(b)** If the mean response time is $R$, Little's law gives $M = X(R + Z)$. So

            $$R = \frac{M}{X} - Z \ge \frac{<<users>>}{<<most>>} - 5 = <<response>>
            \text{ seconds}.$$

            So far past the corner, the disk is hardly ever idle and the bound is very close. A
            faster processor would make almost no difference.
        """,
        values=locals(),
    )


@define("17-no-room-between", "No room in between", "hard")
def no_room_between() -> Problem:
    return Problem(
        story=r"""
            A car wash has a washing bay and then a drying bay, with no room between them. Their
            times are exponential, with rates $\mu_1$ and $\mu_2$. A washed car stays in the first
            bay until the second is free. There is always a car waiting to be washed.
        """,
        questions=[
            Formula(
                "Find the throughput.",
                "mu_1 mu_2 (mu_1 + mu_2)/(mu_1^2 + mu_1 mu_2 + mu_2^2)",
                symbols={"mu_1": (1, 3), "mu_2": (1.5, 4)},
                slips={
                    "One car can be washed while another is dried.": "mu_1 mu_2/(mu_1 + mu_2)",
                    "That needs unlimited room between the bays.": "min(mu_1, mu_2)",
                },
                points=2,
            ),
            Choice(
                "A fast machine and a slow one can each do either job. Which should wash?",
                {
                    "The fast one, so that the dryer is seldom starved.": (
                        "It is then often blocked. Swap the rates in your formula."
                    ),
                    "The slow one, so that it is seldom blocked.": (
                        "The dryer is then often starved. Swap the rates in your formula."
                    ),
                    "It makes no difference to the throughput.": CORRECT,
                },
            ),
        ],
        hint="Count the cars that have been washed and not yet dried. There are three states.",
        solution=r"""
            **(a)** The count is 0, 1 or 2, and at 2 the washer is blocked. It rises at the rate
            $\mu_1$ and falls at $\mu_2$. By cuts, the three probabilities stand as
            $\mu_2^2 : \mu_1\mu_2 : \mu_1^2$. The dryer works unless the count is 0, so

            $$X = \mu_2(1 - p_0) = \frac{\mu_1\mu_2(\mu_1 + \mu_2)}
            {\mu_1^2 + \mu_1\mu_2 + \mu_2^2}.$$

            **(b)** The formula is symmetric, so the order makes no difference. Free places move
            backwards through the line just as cars move forwards, and swapping the machines swaps
            blocking for starvation.
        """,
    )


@define("17-not-poisson", "As if Poisson", "hard")
def not_poisson() -> Problem:
    return Problem(
        story=r"""
            Messages reach a transmitter as a Poisson stream of rate $\lambda$. An attempt to send
            one takes an exponential time of rate $\mu$. It fails with probability $f$, where
            $0 < f < 1$, and the message then joins the back of the line. The queue is stable and in
            its steady state. Call it a *join* whenever a message, new or old, enters the line.
        """,
        questions=[
            Formula(
                "What is the long-run rate of joins?",
                "lambda/(1 - f)",
                symbols={"lambda": (0.5, 1), "mu": (3, 5), "f": (0.2, 0.6)},
                slips={
                    "A message can fail more than once.": "lambda (1 + f)",
                    "That is the rate while the transmitter is busy.": "lambda + f mu",
                },
            ),
            Open(
                """
                Prove that the joins are not a Poisson stream. Why does that not contradict Burke's
                theorem or Jackson's?
                """,
                points=2,
            ),
        ],
        hint="What do you know about the transmitter just after a join?",
        solution=r"""
            **(a)** The traffic equation is $x = \lambda + fx$, so $x = \lambda/(1 - f)$.

            **(b)** Just after a join the transmitter is certainly busy, so the next join comes at
            the rate $\lambda + f\mu$. The long-run rate is $\lambda + fx$, and stability means that
            $x < \mu$. So a join is more likely just after another than at a random moment. In a
            Poisson stream the two rates would be equal.

            Burke's theorem is about a queue whose arrivals are Poisson and independent of its
            services, and these joins are neither. Jackson's theorem gives the law of the number
            present, and claims nothing about the streams inside the network.
        """,
    )
