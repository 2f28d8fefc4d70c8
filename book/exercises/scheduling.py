"""Exercises on priorities and scheduling."""

from itertools import accumulate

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


@define(
    "15-eye-casualty",
    "The eye casualty",
    "easy",
    urgent=steps(1, 2.5, 0.5),
    routine=steps(2, 4, 0.5),
)
def eye_casualty(urgent: float = 1.5, routine: float = 3) -> Problem:
    rho1, rho2 = urgent * 12 / 60, routine * 10 / 60
    rho = rho1 + rho2
    require(0.65 < rho < 0.86)
    residual = (urgent * (12**2 + 6**2) + routine * (10**2 + 5**2)) / 120
    first = residual / (1 - rho1)
    second, fifo = first / (1 - rho), residual / (1 - rho)
    return Problem(
        story="""
            One doctor staffs an eye casualty. Urgent patients come at <<urgent>> an hour and take
            12 minutes on average, with a standard deviation of 6. Routine patients come at
            <<routine>> an hour and take 10 minutes, with a standard deviation of 5. Both streams
            are Poisson. Urgent patients go first, but no consultation is interrupted.
        """,
        questions=[
            Numeric(
                "How long does an urgent patient wait, on average?",
                first,
                unit="minutes",
                slips={
                    "That is only the residual work. Urgent patients may be in line.": residual,
                    "That is the wait with no priorities.": fifo,
                },
            ),
            Numeric(
                "How long does a routine patient wait, on average?",
                second,
                unit="minutes",
                slips={"You have left out the urgent patients who overtake.": fifo},
                follows=["a/(1 - <<rho>>)"],
            ),
        ],
        hint="Work in minutes. A second moment is the squared mean plus the variance.",
        solution=r"""
            The loads are $\rho_1 = <<rho1>>$ and $\rho_2 = <<rho2>>$, and the second moments are
            180 and 125 square minutes. Both classes add to the residual work:

            $$E[R] = \frac12\left(\frac{<<urgent>>}{60} \times 180 + \frac{<<routine>>}{60}
            \times 125\right) = <<residual>> \text{ minutes}.$$

            **(a)** By Cobham's formula, $W_{q,1} = E[R]/(1 - \rho_1) = <<first>>$ minutes.

            **(b)** $W_{q,2} = E[R]/((1 - \rho_1)(1 - \rho_1 - \rho_2)) = <<second>>$ minutes.

            In order of arrival, both would wait <<fifo:3>> minutes.
        """,
        values=locals(),
    )


@define("15-gold-cards", "True or false: gold cards for half", "easy")
def gold_cards() -> Problem:
    return Problem(
        story="""
            A car-hire desk is an M/G/1 queue. The firm gives gold cards to a random half of its
            customers, who then go ahead of the others in line. Nobody is interrupted. Its
            advertisement says: "We have cut the average wait of our customers."
        """,
        questions=[
            Choice(
                "Taken over all its customers, is that true or false, and why?",
                {
                    "True: half of them now pass part of the line.": (
                        "Each time that one passes, another is passed. Count both."
                    ),
                    "True, but only if service times vary more than exponential ones.": (
                        "That is the test for processor sharing. A card says nothing about size."
                    ),
                    "False: it is unchanged, as the classes' services are alike.": CORRECT,
                    "False: the mean rises, as the others lose more than the holders gain.": (
                        "Write down the conservation law for two classes with equal loads."
                    ),
                },
            )
        ],
        hint="Compare the weights in the conservation law with those in the mean over customers.",
        solution=r"""
            False. The conservation law fixes $\sum_k \lambda_k E[S_k]\,W_{q,k}$. The cards were
            given at random, so $E[S_k]$ is the same for both classes and comes out of the sum.
            What is left is $\sum_k \lambda_k W_{q,k}$, which is $\lambda$ times the mean wait over
            all customers. Priority lowers that mean only if it favours shorter jobs.
        """,
    )


@define(
    "15-morning-backlog",
    "The morning's backlog",
    "easy",
    longest=range(40, 91, 10),
    shortest=range(2, 9),
)
def morning_backlog(longest: int = 60, shortest: int = 5) -> Problem:
    sizes = [longest, 15, 30, shortest]
    as_listed = sum(accumulate(sizes)) / 4
    ends = list(accumulate(sorted(sizes)))
    best, mean_size = sum(ends) / 4, sum(sizes) / 4
    return Problem(
        story="""
            A translator starts the day with four documents. In the order that they came, they will
            take <<longest>>, 15, 30 and <<shortest>> minutes. No more will come, and each is sent
            off as soon as it is done.
        """,
        questions=[
            Numeric(
                "In that order, what is the mean time until a document is sent off?",
                as_listed,
                unit="minutes",
                slips={"That is the mean time until one is begun.": as_listed - mean_size},
            ),
            Numeric(
                "What is the least mean that any order can give?",
                best,
                unit="minutes",
                slips={"That is the mean time until one is begun.": best - mean_size},
            ),
        ],
        hint="The first document's time counts in all four finishing times, and the last's in one.",
        solution=r"""
            If the times in the order worked are $x_1, \dots, x_4$, the finishing times add up to
            $4x_1 + 3x_2 + 2x_3 + x_4$.

            **(a)** As listed, a quarter of that sum is <<as_listed>> minutes.

            **(b)** The largest weight should go with the smallest time, so work from the shortest
            to the longest. The documents go off after <<ends[0]>>, <<ends[1]>>, <<ends[2]>> and
            <<ends[3]>> minutes, a mean of <<best>>. The translator finishes no sooner than before.
        """,
        values=locals(),
    )


@define(
    "15-voice-packets",
    "Find the error: voice before data",
    "medium",
    voice=steps(0.1, 0.3, 0.05),
    data=steps(0.4, 0.6, 0.05),
)
def voice_packets(voice: float = 0.2, data: float = 0.6) -> Problem:
    own, other = voice * 1 / 2, data * 12 / 2
    claimed = own / (1 - voice)
    residual = own + other
    wait = residual / (1 - voice)
    return Problem(
        story=r"""
            A link sends voice packets, which take exactly 1 ms, ahead of data packets, which take
            exactly 12 ms. Both come as Poisson streams, with loads of <<voice>> and <<data>>. A
            packet that has begun is always sent whole. An engineer finds the delay to voice:

            1. Voice is the top class, so its mean wait is $E[R]/(1 - \rho_1)$.
            2. A class with constant service adds $\rho_k S_k/2$ to the residual work.
            3. Data has the lower priority, so only voice counts, and $E[R] = <<own>>$ ms.
            4. The mean wait is $<<own>>/(1 - <<voice>>) = <<claimed>>$ ms.
        """,
        questions=[
            Choice(
                "Which is the first step that is wrong?",
                {
                    "Step 1": "That is Cobham's formula with no class above.",
                    "Step 2": "With constant service, λE[S²]/2 is indeed ρS/2.",
                    "Step 3": CORRECT,
                    "Step 4": "The arithmetic follows from the steps before.",
                },
            ),
            Numeric(
                "What is the right mean wait for a voice packet?",
                wait,
                unit="milliseconds",
                slips={
                    "That would be right only if voice could interrupt data.": claimed,
                    "Data in line does not delay voice, so divide by 1 − ρ₁ only.": residual
                    / (1 - voice - data),
                },
            ),
        ],
        hint="What may the link be doing at the moment that a voice packet arrives?",
        solution=r"""
            **(a)** Step 3. Without preemption, a voice packet must wait for the end of a data
            packet that has begun. Every class counts in the residual work.

            **(b)** $E[R] = <<own>> + <<data>> \times 12/2 = <<residual>>$ ms, so the wait is
            $<<residual>>/(1 - <<voice>>) = <<wait>>$ ms. Nearly all of it is due to data. Cutting
            the data into smaller packets would shrink that part in proportion.
        """,
        values=locals(),
    )


@define(
    "15-customs-lanes",
    "What the fast lane costs",
    "medium",
    before=range(20, 37, 4),
    after=range(10, 15),
)
def customs_lanes(before: int = 30, after: int = 10) -> Problem:
    gain = before - after
    loss = gain * 0.2 / 0.6
    lorries = before + loss
    overall = (6 * after + 3 * lorries) / 9
    return Problem(
        story="""
            One customs officer checks vans and lorries, which come as Poisson streams. There are 6
            vans an hour, which take 2 minutes on average, and 3 lorries, which take 12. In order
            of arrival the mean wait was <<before>> minutes. Now the officer favours vans, by a rule
            of her own that looks only at the kinds of vehicle in line and how long each has waited.
            She never interrupts a check or idles while anybody waits. Vans now wait <<after>>
            minutes on average.
        """,
        questions=[
            Numeric(
                "How long do lorries now wait, on average?",
                lorries,
                unit="minutes",
                slips={
                    "Weight each class by its load, not by its arrival rate.": before + 2 * gain,
                    "The plain sum of the waits is fixed only if the loads are equal.": before
                    + gain,
                },
            ),
            Numeric(
                "What is the mean wait over all vehicles?",
                overall,
                unit="minutes",
                slips={"That is the mean weighted by load. Weight by vehicles.": before},
                follows=["(6*<<after>> + 3*a)/9"],
            ),
        ],
        hint="You need neither her rule nor the variances. Something is conserved.",
        solution=r"""
            **(a)** The loads are 0.2 for vans and 0.6 for lorries. By the conservation law,

            $$0.2 \times <<after>> + 0.6\,W_{q,2} = 0.8 \times <<before>>,$$

            so lorries wait <<lorries>> minutes. They lose a third of what the vans gain.

            **(b)** Two vehicles in three are vans, so the mean is
            $\tfrac23 \times <<after>> + \tfrac13 \times <<lorries>> = <<overall>>$ minutes.
        """,
        values=locals(),
    )


@define("15-repair-order", "Which machine first?", "medium", crane=range(250, 391, 20))
def repair_order(crane: int = 350) -> Problem:
    # In the best order: pumps, cranes, forklifts. Each kind brings a load of 1/4.
    residual = (1 + 4 + 2) / 4
    waits = [residual / ((1 - k / 4) * (1 - (k + 1) / 4)) for k in range(3)]
    lines = [wait / (4 * hours) for wait, hours in zip(waits, (1, 4, 2), strict=True)]
    cost = 100 * lines[0] + crane * lines[1] + 80 * lines[2]
    index = crane / 4
    return Problem(
        story="""
            A port has one repair crew, which never interrupts a job. Breakdowns of each kind are a
            Poisson stream, and repair times are exponential. The last column is the cost of each
            hour that a machine waits for its repair to begin.

            | Kind | Mean gap (hours) | Mean repair (hours) | Cost an hour |
            |---|---|---|---|
            | crane | 16 | 4 | <<crane>> |
            | forklift | 8 | 2 | 80 |
            | pump | 4 | 1 | 100 |
        """,
        questions=[
            Choice(
                "Which order of priority is the cheapest?",
                {
                    "Cranes, pumps, forklifts": "That ranks by cost alone. Time counts too.",
                    "Pumps, forklifts, cranes": "That ranks by time alone. Cost counts too.",
                    "Pumps, cranes, forklifts": CORRECT,
                    "Cranes, forklifts, pumps": "That ranks by cost times time. Try dividing.",
                },
            ),
            Numeric(
                "In that order, what is the mean cost of waiting for each hour that the port runs?",
                cost,
                slips={
                    "Charge for the mean number waiting, λWq, and not for Wq.": 100 * waits[0]
                    + crane * waits[1]
                    + 80 * waits[2]
                },
                points=2,
            ),
        ],
        hint="Rank by the cμ rule. Then use Cobham's formula and Little's law for each kind.",
        solution=r"""
            **(a)** Cost divided by mean repair time is 100 for pumps, <<index>> for cranes and 40
            for forklifts, so that is the order. The dearest machine does not go first.

            **(b)** Each kind has a load of $1/4$. With exponential repairs,
            $E[R] = \sum_k \rho_k E[S_k] = <<residual>>$ hours. Cobham's formula gives waits of
            <<waits[0]>> hours for pumps, <<waits[1]>> for cranes and <<waits[2]>> for forklifts.
            Divide each by its mean gap to get the mean number waiting. The hourly cost is

            $$100 \times <<lines[0]>> + <<crane>> \times <<lines[1]>> + 80 \times <<lines[2]>>
            = <<cost>>.$$
        """,
        values=locals(),
    )


@define("15-laser-cutter", "Who loses under shortest first?", "hard")
def laser_cutter() -> Problem:
    return Problem(
        story=r"""
            Jobs reach a laser cutter as a Poisson stream of $\lambda < 2$ an hour. The cutting time
            is known from the drawing, and is uniform between 0 and 1 hour. The workshop changes
            from order of arrival to shortest job first, without interruptions.
        """,
        questions=[
            Formula(
                "Find the mean wait, in hours, of a job of size $x$.",
                "lambda/(6 (1 - lambda x^2/2)^2)",
                symbols={"lambda": (0.8, 1.8), "x": (0.4, 0.95)},
                slips={
                    "Shorter jobs also overtake it.": "lambda/(6 (1 - lambda x^2/2))",
                    "Use the load of shorter jobs, not their rate.": "lambda/(6 (1 - lambda x)^2)",
                },
            ),
            Formula(
                "Above what size does a job wait longer, on average, than it did before?",
                "sqrt(2 (1 - sqrt(1 - lambda/2))/lambda)",
                symbols={"lambda": (0.8, 1.8)},
                slips={"That is the square of the size.": "2 (1 - sqrt(1 - lambda/2))/lambda"},
                points=2,
            ),
        ],
        hint=r"Find $E[R]$ and $\rho_{\le x}$ by integrating. Both rules have the same $E[R]$.",
        solution=r"""
            **(a)** $E[S^2] = 1/3$, so $E[R] = \lambda/6$. The jobs up to size $x$ bring the load
            $\lambda \int_0^x t\,dt = \lambda x^2/2$. Hence

            $$W_q(x) = \frac{\lambda}{6\,(1 - \lambda x^2/2)^2}.$$

            **(b)** In order of arrival the wait was $E[R]/(1 - \lambda/2)$. The two are equal when
            $(1 - \lambda x^2/2)^2 = 1 - \lambda/2$, that is, at

            $$x = \sqrt{\frac{2}{\lambda}\left(1 - \sqrt{1 - \lambda/2}\right)}.$$

            This rises from $1/\sqrt2$ in light traffic to 1 at full load. So at least 70% of the
            jobs gain, and the busier the cutter, the fewer lose.
        """,
    )


@define("15-who-likes-sharing", "Who likes sharing?", "hard")
def who_likes_sharing() -> Problem:
    return Problem(
        story=r"""
            A file server is an M/G/1 queue. A file's size is the time that it takes to send alone,
            with the mean $m$ and the standard deviation $\sigma$. The server can send files one at
            a time in order of arrival, or share its link equally among all of them.
        """,
        questions=[
            Formula(
                "Below what size does a file have a shorter mean stay under sharing?",
                "(m^2 + sigma^2)/(2 m)",
                symbols={"m": (1, 3), "sigma": (0.5, 5)},
                slips={"The residual work has a factor of one half.": "(m^2 + sigma^2)/m"},
            ),
            Open(
                """
                Show that the mean slowdown over all files is infinite in order of arrival if sizes
                are exponential, although the mean stay is the same under both rules. Which measure
                would you report to the server's users, and why?
                """,
                points=2,
            ),
        ],
        hint=r"In order of arrival a file's wait is independent of its size. Consider $E[1/S]$.",
        solution=r"""
            **(a)** A file of size $x$ stays $x/(1 - \rho)$ under sharing, and
            $x + \lambda E[S^2]/(2(1 - \rho))$ in order of arrival. Multiply by $1 - \rho$. Sharing
            is better when $\rho x < \lambda E[S^2]/2$, that is, when

            $$x < \frac{E[S^2]}{2E[S]} = \frac{m^2 + \sigma^2}{2m}.$$

            This is the mean residual service time, and does not depend on the load.

            **(b)** The wait is independent of the size, so the mean slowdown is $1 + W_q E[1/S]$.
            For the exponential law, $E[1/S] = \int_0^\infty \mu e^{-\mu x}/x\,dx$, which diverges
            at 0. Under sharing the mean slowdown is $1/(1 - \rho)$. The mean stays agree because
            $c_s^2 = 1$.

            Users expect a small file to come quickly, and slowdown captures that. But its mean is
            ruled here by files so tiny that nobody would notice their own sending time. The mean
            stay in each of a few bands of size is more honest than either single figure.
        """,
    )
