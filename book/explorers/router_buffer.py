"""The router with a finite buffer: M/M/1/K."""

from qtheory import MM1K
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider

SENDING_RATE = 20
SIZES = (1, 2, 3, 5, 7, 10, 15, 20, 30, 40, 60, 80, 100)


def compute(packet_rate: float, room: int) -> Result:
    def port(capacity: int) -> MM1K:
        return MM1K(arrival_rate=packet_rate, service_rate=SENDING_RATE, capacity=capacity)

    chosen = port(room)
    sizes = [size for size in SIZES if size <= max(2 * room, 20)]
    return Result(
        [
            Reading("Offered load, ρ", chosen.offered_load),
            Reading("Share of packets lost", chosen.prob_block),
            Reading("Line busy", chosen.utilization, "%"),
            Reading("Mean packets present, L", chosen.L),
            Reading("Mean delay, W", 1000 * chosen.W, "ms"),
        ],
        Chart(
            description="The share of packets lost against the buffer's size, on a log scale.",
            x_label="Room, K (packets)",
            y_label="Share lost",
            series=[
                Series("At this packet rate", sizes, [port(size).prob_block for size in sizes]),
                Series("Your buffer", [room], [chosen.prob_block], "points"),
            ],
            log_y=True,
        ),
    )


EXPLORER = Explorer(
    title="The router's buffer",
    inputs=[
        Slider(
            name="packet_rate",
            label="Packet rate",
            unit="per second",
            low=2,
            high=40,
            step=0.5,
            default=8,
        ),
        Slider(name="room", label="Room, K", unit="packets", low=1, high=100, step=1, default=15),
    ],
    compute=compute,
)
