# The public surface of release df269b9, as record.py found it. Do not edit.
names:
  qtheory.AccuracyError: ArithmeticError
  qtheory.AccuracyWarning: UserWarning
  qtheory.BatchMG1: (*, arrival_rate, service, batch_size)
  qtheory.BirthDeath: (*, birth_rate, death_rate, capacity=None, servers=None)
  qtheory.ClosedNetwork: (*, service_rates, servers=None, population, visits=None, routing=None, think_time=0)
  qtheory.Deterministic: (value)
  qtheory.Empirical: (samples)
  qtheory.Erlang: (*, phases, mean)
  qtheory.ErlangA: (*, arrival_rate, service_rate, servers, abandonment_rate)
  qtheory.Exponential: (*unnamed, mean=None, rate=None)
  qtheory.FiniteSource: (*, arrival_rate, service_rate, servers, population, capacity=None)
  qtheory.GGc: (*, interarrival, service, servers)
  qtheory.GM1: (*, interarrival, service_rate)
  qtheory.Gamma: (*, mean, sd)
  qtheory.HyperExponential: (*, probabilities, means)
  qtheory.LogNormal: (*, mean, sd)
  qtheory.MG1: (*, arrival_rate, service, discipline='fifo')
  qtheory.MG1K: (*, arrival_rate, service, capacity)
  qtheory.MGInf: (*, arrival_rate, service)
  qtheory.MGc: (*, arrival_rate, service, servers)
  qtheory.MGcc: (*, arrival_rate, service, servers)
  qtheory.MM1: (*, arrival_rate, service_rate)
  qtheory.MM1K: (*, arrival_rate, service_rate, capacity)
  qtheory.MMInf: (*, arrival_rate, service_rate)
  qtheory.MMc: (*, arrival_rate, service_rate, servers)
  qtheory.MMcK: (*, arrival_rate, service_rate, capacity, servers)
  qtheory.Moments: (*, mean, sd)
  qtheory.Network: (*, stations, routing=(), population=None, think_time=None, entry=())
  qtheory.NoFormulaError: NotImplementedError
  qtheory.OpenNetwork: (*, service_rates, servers=None, external_rates, routing)
  qtheory.Pareto: (*, shape, mean)
  qtheory.Poisson: (mean)
  qtheory.PriorityMG1: (*, arrival_rates, services, preemptive=False)
  qtheory.Station: (*, arrival_rate=None, arrival_rates=None, arrival_schedule=None, interarrival=None, arrival_times=None, batch_size=None, service=None, services=None, service_times=None, servers=1, capacity=None, discipline='fifo', speed=None, join_probability=None, patience=None)
  qtheory.TruncatedNormal: (*, loc, scale)
  qtheory.Uniform: (*, low, high)
  qtheory.UnstableQueueError: ValueError
  qtheory.Weibull: (*, shape, mean)
  qtheory.cheapest_servers: (*, arrival_rate, service_rate, server_cost, waiting_cost=0, loss_cost=0, abandonment_rate=0, waiting_places=None)
  qtheory.erlang_b: (load, servers)
  qtheory.erlang_c: (load, servers)
  qtheory.exercises.CORRECT: value
  qtheory.exercises.Choice: (prompt, options, *, points=1)
  qtheory.exercises.Count: (prompt, answer, *, points=1, unit='', slips={})
  qtheory.exercises.Exercise: (*, id, title, difficulty, vary, build)
  qtheory.exercises.Formula: (prompt, answer, *, points=1, symbols, slips={})
  qtheory.exercises.Numeric: (prompt, answer, *, points=1, unit='', slips={})
  qtheory.exercises.Open: (prompt, *, points=1)
  qtheory.exercises.Probability: (prompt, answer, *, points=1, unit='', slips={})
  qtheory.exercises.Problem: (*, story, questions, hint, solution, values={})
  qtheory.exercises.Question: (prompt, *, points=1)
  qtheory.exercises.Variant: (*, exercise, parameters, story, questions, hint, solution)
  qtheory.exercises.Verdict: (status, message)
  qtheory.exercises.define: (id, title, difficulty, /, **vary)
  qtheory.exercises.exercise: (which, /)
  qtheory.exercises.load: (id)
  qtheory.exercises.load_file: (path)
  qtheory.exercises.require: (condition)
  qtheory.exercises.steps: (low, high, step)
  qtheory.explorers.animate: (model, *, time_unit='time units', title='A queue in motion', customers=10000, seed=1)
  qtheory.explorers.catalogue.load: (name)
  qtheory.explorers.explore: (name)
  qtheory.grading.read_back: (answer, /, *, unit='', symbols=(), letters='')
  qtheory.logs.example_path: (name)
  qtheory.plotting: value
  qtheory.plotting.BLUE: value
  qtheory.plotting.GREEN: value
  qtheory.plotting.GREY: value
  qtheory.plotting.ORANGE: value
  qtheory.plotting.PURPLE: value
  qtheory.plotting.Table: (header, rows, caption='')
  qtheory.plotting.paths.plot_counts: (run, *, unit='', ax=None)
  qtheory.plotting.paths.plot_customers: (run, *, first=20, unit='', ax=None)
  qtheory.plotting.paths.plot_path: (run, *, running_mean=False, unit='', ax=None)
  qtheory.plotting.transition_diagram: (chain, states=range(0, 5), *, cut=None, ax=None)
  qtheory.plotting.use_book_style: ()
  qtheory.read_log: (path, *, arrival=None, start=None, end=None, wait=None, service=None, date=None, servers=None, gap=None, unit=None, date_order=None, decimal=None, times=None, days=None, encoding=None)
  qtheory.servers_needed: (*, arrival_rate, service_rate, service_level=None, within=None, mean_wait=None, prob_block=None, prob_abandon=None, abandonment_rate=0, waiting_places=None)
  qtheory.simulate: (model, *, customers=None, until=None, seed=None, warmup=None, batches=32, replications=1, initial=0, record=False, executor=None, engine='fast')
  qtheory.symbolic: value
  qtheory.symbolic.Chain: (*, birth_rate, death_rate, capacity=None)
  qtheory.symbolic.Equations: (*equations)
  qtheory.symbolic.derivative_at: (expression, variable, point, order)
  qtheory.symbolic.in_moments: (expression, transform, moments, *, factorial=False)
  qtheory.symbolic.mean_value_relations: (*, arrival_rate, mean_service, residual_work)
  qtheory.symbolic.n: value
  qtheory.symbolic.p: value
  qtheory.symbolic.pollaczek_khinchine: (*, arrival_rate, mean_service, second_moment)
  qtheory.symbolic.same: (first, second)
  qtheory.symbolic.tidy: (expression)
  qtheory.symbolic.total: (term, limits)
  qtheory.symbolic.use_book_printing: ()
attributes:
  BatchMG1:
    L: value
    Lq: value
    W: value
    Wq: value
    arrival_rate: value
    batch_size: value
    is_stable: value
    measures: ()
    number: value
    number_at_departures: value
    offered_load: value
    prob_block: value
    prob_wait: value
    service: value
    sojourn: value
    throughput: value
    utilization: value
    wait: value
  BirthDeath:
    L: value
    Lq: value
    W: value
    Wq: value
    birth_rate: value
    capacity: value
    death_rate: value
    is_stable: value
    measures: ()
    number: value
    number_at: (t, initial=0)
    offered_load: value
    prob_block: value
    prob_wait: value
    servers: value
    sojourn: value
    throughput: value
    utilization: value
    wait: value
  Chain:
    balance: (state=n)
    birth: (state)
    birth_rate: value
    capacity: value
    cut: (state=n)
    death: (state)
    death_rate: value
    expect: (function, *, start=0)
    model: (values, *, servers=None)
    normalize: ()
    probability: (state=n)
    solve_cuts: ()
    stability: ()
    sum: (function=1, *, start=0)
  Choice:
    check: (response)
    instruction: value
    is_self_checking: value
    key: value
    options: value
    points: value
    prompt: value
  ClosedNetwork:
    L: value
    Lq: value
    W: value
    Wq: value
    bottleneck: value
    is_stable: value
    measures: ()
    number: value
    offered_load: value
    population: value
    prob_block: value
    prob_wait: value
    routing: value
    servers: value
    service_rates: value
    sojourn: value
    stations: value
    think_time: value
    throughput: value
    utilization: value
    visits: value
    wait: value
  ClosedNetwork.stations[0]:
    L: value
    Lq: value
    W: value
    Wq: value
    is_stable: value
    measures: ()
    number: value
    offered_load: value
    prob_block: value
    prob_wait: value
    sojourn: value
    throughput: value
    utilization: value
    wait: value
  Count:
    answer: value
    check: (response)
    instruction: value
    is_self_checking: value
    key: value
    points: value
    prompt: value
    slips: value
    unit: value
  Deterministic:
    cdf: (x)
    mean: ()
    moment: (k)
    pdf: (t)
    ppf: (q)
    sample: (rng, size)
    scv: ()
    sf: (x)
    std: ()
    transform: (s)
    value: value
    var: ()
  Empirical:
    cdf: (x)
    mean: ()
    moment: (k)
    pdf: (t)
    ppf: (q)
    sample: (rng, size)
    samples: value
    scv: ()
    sf: (x)
    std: ()
    transform: (s)
    var: ()
  Erlang:
    cdf: (x)
    mean: ()
    moment: (k)
    pdf: (t)
    phases: value
    ppf: (q)
    sample: (rng, size)
    scv: ()
    sf: (x)
    std: ()
    transform: (s)
    var: ()
  ErlangA:
    L: value
    Lq: value
    W: value
    Wq: value
    abandonment_rate: value
    arrival_rate: value
    capacity: value
    is_stable: value
    measures: ()
    number: value
    number_at: (t, initial=0)
    offered_load: value
    prob_abandon: value
    prob_block: value
    prob_wait: value
    servers: value
    service_rate: value
    sojourn: value
    throughput: value
    utilization: value
    wait: value
  Exercise:
    build: value
    defaults: value
    difficulty: value
    id: value
    title: value
    variant: (seed=None)
    vary: value
    with_parameters: (parameters)
  Exponential:
    cdf: (x)
    mean: ()
    moment: (k)
    pdf: (t)
    ppf: (q)
    rate: value
    sample: (rng, size)
    scv: ()
    sf: (x)
    std: ()
    transform: (s)
    var: ()
  FiniteSource:
    L: value
    Lq: value
    W: value
    Wq: value
    arrival_rate: value
    capacity: value
    is_stable: value
    measures: ()
    number: value
    number_at: (t, initial=0)
    offered_load: value
    population: value
    prob_block: value
    prob_wait: value
    servers: value
    service_rate: value
    sojourn: value
    throughput: value
    utilization: value
    wait: value
  Formula:
    answer: value
    check: (response)
    instruction: value
    is_self_checking: value
    key: value
    points: value
    prompt: value
    slips: value
    symbols: value
  GGc:
    L: value
    Lq: value
    W: value
    Wq: value
    interarrival: value
    is_stable: value
    measures: ()
    number: value
    offered_load: value
    prob_block: value
    prob_wait: value
    servers: value
    service: value
    sojourn: value
    throughput: value
    utilization: value
    wait: value
  GM1:
    L: value
    Lq: value
    W: value
    Wq: value
    interarrival: value
    is_stable: value
    measures: ()
    number: value
    number_at_arrivals: value
    offered_load: value
    prob_block: value
    prob_wait: value
    service_rate: value
    sojourn: value
    throughput: value
    utilization: value
    wait: value
  Gamma:
    cdf: (x)
    mean: ()
    moment: (k)
    pdf: (t)
    ppf: (q)
    sample: (rng, size)
    scv: ()
    sd: value
    sf: (x)
    std: ()
    transform: (s)
    var: ()
  HyperExponential:
    cdf: (x)
    mean: ()
    means: value
    moment: (k)
    pdf: (t)
    ppf: (q)
    probabilities: value
    sample: (rng, size)
    scv: ()
    sf: (x)
    std: ()
    transform: (s)
    var: ()
  LogNormal:
    cdf: (x)
    mean: ()
    moment: (k)
    pdf: (t)
    ppf: (q)
    sample: (rng, size)
    scv: ()
    sd: value
    sf: (x)
    std: ()
    transform: (s)
    var: ()
  MG1:
    L: value
    Lq: value
    W: value
    W_given: (size)
    Wq: value
    arrival_rate: value
    busy_period: value
    discipline: value
    is_stable: value
    measures: ()
    number: value
    offered_load: value
    prob_block: value
    prob_wait: value
    service: value
    sojourn: value
    throughput: value
    utilization: value
    wait: value
  MG1.busy_period:
    cdf: (x)
    mean: ()
    pdf: (t)
    ppf: (q)
    sf: (x)
    std: ()
    var: ()
  MG1.number:
    cdf: (x)
    mean: ()
    pmf: (n)
    ppf: (q)
    sf: (x)
    std: ()
    var: ()
  MG1.wait:
    cdf: (x)
    mean: ()
    pdf: (t)
    ppf: (q)
    sf: (x)
    std: ()
    var: ()
  MG1K:
    L: value
    Lq: value
    W: value
    Wq: value
    arrival_rate: value
    capacity: value
    is_stable: value
    measures: ()
    number: value
    offered_load: value
    prob_block: value
    prob_wait: value
    service: value
    sojourn: value
    throughput: value
    utilization: value
    wait: value
  MGInf:
    L: value
    Lq: value
    W: value
    Wq: value
    arrival_rate: value
    departures_by: (t)
    is_stable: value
    measures: ()
    number: value
    number_at: (t)
    offered_load: value
    prob_block: value
    prob_wait: value
    service: value
    sojourn: value
    throughput: value
    utilization: value
    wait: value
  MGc:
    L: value
    Lq: value
    W: value
    Wq: value
    arrival_rate: value
    is_stable: value
    measures: ()
    number: value
    offered_load: value
    prob_block: value
    prob_wait: value
    servers: value
    service: value
    sojourn: value
    throughput: value
    utilization: value
    wait: value
  MGcc:
    L: value
    Lq: value
    W: value
    Wq: value
    arrival_rate: value
    is_stable: value
    measures: ()
    number: value
    offered_load: value
    prob_block: value
    prob_wait: value
    servers: value
    service: value
    sojourn: value
    throughput: value
    utilization: value
    wait: value
  MM1:
    L: value
    Lq: value
    W: value
    Wq: value
    arrival_rate: value
    capacity: value
    is_stable: value
    measures: ()
    number: value
    number_at: (t, initial=0)
    offered_load: value
    prob_block: value
    prob_wait: value
    servers: value
    service_rate: value
    sojourn: value
    throughput: value
    utilization: value
    wait: value
  MM1.number:
    cdf: (x)
    mean: ()
    pmf: (n)
    ppf: (q)
    sf: (x)
    std: ()
    var: ()
  MM1.number_at():
    cdf: (x)
    mean: ()
    pmf: (n)
    ppf: (q)
    sf: (x)
    std: ()
    var: ()
  MM1.wait:
    cdf: (x)
    mean: ()
    pdf: (t)
    ppf: (q)
    sf: (x)
    std: ()
    var: ()
  MM1K:
    L: value
    Lq: value
    W: value
    Wq: value
    arrival_rate: value
    capacity: value
    is_stable: value
    measures: ()
    number: value
    number_at: (t, initial=0)
    offered_load: value
    prob_block: value
    prob_wait: value
    servers: value
    service_rate: value
    sojourn: value
    throughput: value
    utilization: value
    wait: value
  MMInf:
    L: value
    Lq: value
    W: value
    Wq: value
    arrival_rate: value
    capacity: value
    is_stable: value
    measures: ()
    number: value
    number_at: (t, initial=0)
    offered_load: value
    prob_block: value
    prob_wait: value
    servers: value
    service_rate: value
    sojourn: value
    throughput: value
    utilization: value
    wait: value
  MMc:
    L: value
    Lq: value
    W: value
    Wq: value
    arrival_rate: value
    capacity: value
    is_stable: value
    measures: ()
    number: value
    number_at: (t, initial=0)
    offered_load: value
    prob_block: value
    prob_wait: value
    servers: value
    service_rate: value
    sojourn: value
    throughput: value
    utilization: value
    wait: value
  MMcK:
    L: value
    Lq: value
    W: value
    Wq: value
    arrival_rate: value
    capacity: value
    is_stable: value
    measures: ()
    number: value
    number_at: (t, initial=0)
    offered_load: value
    prob_block: value
    prob_wait: value
    servers: value
    service_rate: value
    sojourn: value
    throughput: value
    utilization: value
    wait: value
  Moments:
    cdf: (x)
    mean: ()
    moment: (k)
    pdf: (t)
    ppf: (q)
    sample: (rng, size)
    scv: ()
    sd: value
    sf: (x)
    std: ()
    transform: (s)
    var: ()
  Network:
    entry: value
    population: value
    routing: value
    stations: value
    think_time: value
  Numeric:
    answer: value
    check: (response)
    instruction: value
    is_self_checking: value
    key: value
    points: value
    prompt: value
    slips: value
    unit: value
  Open:
    check: (response)
    instruction: value
    is_self_checking: value
    key: value
    points: value
    prompt: value
  OpenNetwork:
    L: value
    Lq: value
    W: value
    Wq: value
    arrival_rates: value
    bottleneck: value
    external_rates: value
    is_stable: value
    measures: ()
    number: value
    offered_load: value
    prob_block: value
    prob_wait: value
    routing: value
    servers: value
    service_rates: value
    sojourn: value
    stations: value
    throughput: value
    utilization: value
    wait: value
  OpenNetwork.stations[0]:
    L: value
    Lq: value
    W: value
    Wq: value
    arrival_rate: value
    capacity: value
    is_stable: value
    measures: ()
    number: value
    number_at: (t, initial=0)
    offered_load: value
    prob_block: value
    prob_wait: value
    servers: value
    service_rate: value
    sojourn: value
    throughput: value
    utilization: value
    wait: value
  Pareto:
    cdf: (x)
    mean: ()
    moment: (k)
    pdf: (t)
    ppf: (q)
    sample: (rng, size)
    scv: ()
    sf: (x)
    shape: value
    std: ()
    transform: (s)
    var: ()
  Poisson:
    cdf: (x)
    mean: ()
    pmf: (n)
    ppf: (q)
    sf: (x)
    std: ()
    var: ()
  PriorityMG1:
    L: value
    Lq: value
    W: value
    Wq: value
    arrival_rates: value
    classes: value
    is_stable: value
    measures: ()
    number: value
    offered_load: value
    preemptive: value
    prob_block: value
    prob_wait: value
    services: value
    sojourn: value
    throughput: value
    utilization: value
    wait: value
  PriorityMG1.classes[0]:
    L: value
    Lq: value
    W: value
    Wq: value
    is_stable: value
    measures: ()
    number: value
    offered_load: value
    prob_block: value
    prob_wait: value
    sojourn: value
    throughput: value
    utilization: value
    wait: value
  Probability:
    answer: value
    check: (response)
    instruction: value
    is_self_checking: value
    key: value
    points: value
    prompt: value
    slips: value
    unit: value
  Problem:
    hint: value
    questions: value
    solution: value
    story: value
    values: value
  Station:
    arrival_rate: value
    arrival_rates: value
    arrival_schedule: value
    arrival_times: value
    batch_size: value
    capacity: value
    discipline: value
    interarrival: value
    join_probability: value
    patience: value
    servers: value
    service: value
    service_times: value
    services: value
    speed: value
  TruncatedNormal:
    cdf: (x)
    loc: value
    mean: ()
    moment: (k)
    pdf: (t)
    ppf: (q)
    sample: (rng, size)
    scale: value
    scv: ()
    sf: (x)
    std: ()
    transform: (s)
    var: ()
  Uniform:
    cdf: (x)
    high: value
    low: value
    mean: ()
    moment: (k)
    pdf: (t)
    ppf: (q)
    sample: (rng, size)
    scv: ()
    sf: (x)
    std: ()
    transform: (s)
    var: ()
  Variant:
    exercise: value
    hint: value
    labels: value
    parameters: value
    points: value
    questions: value
    solution: value
    story: value
  Verdict:
    is_correct: value
    message: value
    status: value
  Weibull:
    cdf: (x)
    mean: ()
    moment: (k)
    pdf: (t)
    ppf: (q)
    sample: (rng, size)
    scv: ()
    sf: (x)
    shape: value
    std: ()
    transform: (s)
    var: ()
  catalogue.load():
    defaults: value
    overloaded: value
    run: (values=None)
    title: value
  catalogue.load().run():
    readings: value
  catalogue.load().run().readings[0]:
    label: value
    text: value
    unit: value
    value: value
  explore():
    explorer: value
    name: value
    result: value
  read_log():
    L: value
    Lq: value
    W: value
    Wq: value
    Wq_interval: value
    arrival_rate: value
    arrival_times: value
    arrivals: value
    checks: value
    columns: value
    customers: value
    lines: value
    mean_service: value
    name: value
    notes: value
    obstacles: value
    plot: (kind)
    predict: (*, servers=None)
    problems: value
    servers: value
    servers_seen: value
    service_scv: value
    service_sd: value
    services: value
    spells: value
    suspects: value
    to_dict: ()
    unit: value
    unserved: value
    verdict: value
    waits: value
    watched: value
    what_if: value
    write_report: (path)
  read_log().checks['poisson']:
    answer: value
    evidence: value
    question: value
  read_log().predict():
    GGc: value
    MGc: value
    MMc: value
    replay: value
    servers: value
    utilization: value
  read_log().problems[0]:
    line: value
    reason: value
    sheet: value
  simulate():
    L: value
    Lq: value
    W: value
    Wq: value
    classes: value
    customers: value
    is_stable: value
    mean_number_at: (t)
    measures: ()
    number: value
    number_at: (t)
    number_at_arrivals: value
    number_at_departures: value
    offered_load: value
    path: value
    prob_abandon: value
    prob_block: value
    prob_held: value
    prob_wait: value
    replications: value
    seed: value
    sojourn: value
    stations: value
    throughput: value
    utilization: value
    wait: value
    warning: value
  simulate().Wq:
    agrees_with: (expected)
    batch_means: value
    caveat: value
    high: value
    low: value
    standard_error: value
    value: value
  simulate().customers:
    arrival: value
    customer: value
    departure: value
    found: value
    outcome: value
    service: value
    sojourn: value
    start: value
    wait: value
  simulate().number:
    cdf: (x)
    estimate_pmf: (n)
    estimate_sf: (x)
    mean: ()
    pmf: (n)
    ppf: (q)
    sf: (x)
    std: ()
    var: ()
  simulate().path:
    at: (t)
    numbers: value
    times: value
  simulate().wait:
    cdf: (x)
    estimate_sf: (x)
    mean: ()
    pdf: (t)
    ppf: (q)
    sf: (x)
    std: ()
    var: ()
commands:
  qtheory: {}
  qtheory analyze:
    --arrival: {default: null, values: 1}
    --date: {default: null, values: 1}
    --date-order:
      choices: [dmy, mdy, ymd]
      default: null
      values: 1
    --days:
      choices: [one, many]
      default: null
      values: 1
    --decimal:
      choices: [point, comma]
      default: null
      values: 1
    --encoding: {default: null, values: 1}
    --end: {default: null, values: 1}
    --gap: {default: null, values: 1}
    --json: {default: false, values: 0}
    --report: {default: null, values: 1}
    --servers: {default: null, values: 1}
    --service: {default: null, values: 1}
    --start: {default: null, values: 1}
    --times:
      choices: [clock, numbers]
      default: null
      values: 1
    --unit:
      choices: [microseconds, milliseconds, seconds, minutes, hours, days]
      default: null
      values: 1
    --wait: {default: null, values: 1}
    argument 1: {required: true, values: 1}
  qtheory assign:
    --column: {default: student, values: 1}
    --encoding: {default: null, values: 1}
    --out: {required: true, values: 1}
    --roster: {required: true, values: 1}
    argument 1: {required: true, values: 1}
  qtheory book: {}
  qtheory book build:
    --only:
      default: []
      values: +
    --out: {default: null, values: 1}
  qtheory book lab:
    --copy-only: {default: false, values: 0}
    --dir: {default: notebooks, values: 1}
    --no-browser: {default: false, values: 0}
    --port: {default: null, values: 1}
    argument 1: {default: null, values: '*'}
  qtheory book pdf:
    --chapter: {default: null, values: 1}
    --out: {default: _build, values: 1}
    --solutions: {default: false, values: 0}
  qtheory book serve:
    --no-browser: {default: false, values: 0}
    --only:
      default: []
      values: +
    --out: {default: null, values: 1}
    --port: {default: null, values: 1}
  qtheory book slides:
    --only:
      default: []
      values: +
    --out: {default: null, values: 1}
  qtheory grade:
    --encoding: {default: null, values: 1}
    --jobs: {default: 2, values: 1}
    --memory: {default: 2048, values: 1}
    --rerun: {default: false, values: 0}
    --solutions: {default: false, values: 0}
    --timeout: {default: 30, values: 1}
    argument 1: {required: true, values: 1}
  tasks.py: {}
  tasks.py lab: {}
  tasks.py serve: {}
  tasks.py test:
    --quick: {default: false, values: 0}
