"""Packets queueing for one outgoing line: M/M/1."""

from qtheory import MM1
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider


def compute(packet_rate: float, packet_size: float, line_speed: float) -> Result:
    sending_rate = 1000 * line_speed / (8 * packet_size)
    port = MM1(arrival_rate=packet_rate, service_rate=sending_rate)
    counts = list(range(21))
    at_least = port.number.sf([n - 1 for n in counts])
    return Result(
        [
            Reading("Service rate, μ", sending_rate, "packets/s"),
            Reading("Line busy, ρ", port.utilization, "%"),
            Reading("Mean packets present, L", port.L),
            Reading("Mean delay, W", 1000 * port.W, "ms"),
            Reading("Chance of ten or more present", at_least[10]),
        ],
        Chart(
            description="The chance of at least n packets, a straight line on a logarithmic scale.",
            x_label="Packets present, n",
            y_label="Chance of n or more",
            series=[
                Series("n or more", counts, at_least),
                Series("Ten or more", [10], [at_least[10]], "points"),
            ],
            log_y=True,
        ),
    )


EXPLORER = Explorer(
    title="The router",
    inputs=[
        Slider(
            name="packet_rate",
            label="Packet rate",
            unit="per second",
            low=1,
            high=40,
            step=0.5,
            default=8,
        ),
        Slider(
            name="packet_size",
            label="Mean packet size",
            unit="bytes",
            low=50,
            high=1500,
            step=10,
            default=400,
        ),
        Slider(
            name="line_speed",
            label="Line speed",
            unit="kbit/s",
            low=16,
            high=256,
            step=8,
            default=64,
        ),
    ],
    compute=compute,
    overloaded="Bits arrive at least as fast as the line sends them: the buffer fills without end.",
)
