"""Draws docs/images/derivation.png: a dish that may be lower, tried as a neighbour that may be higher."""

import math
from pathlib import Path

import matplotlib.pyplot as plt
from matplotlib.patches import Polygon, Rectangle

HOST_M, SINK_M, LIFT_M, MOUNT_M = 14.0, 5.0, 3.0, 3.0
ROOF_M, HIGH_M, BODY_M = 19.0, 22.0, 2.0
SLOPE, HALF_BEAM_M, WIDTH_M = math.tan(math.radians(20)), 2.0, 62.0
GREY, RED, PURPLE = "#d5d8dc", "#c0392b", "#7d3c98"


def beam(axes, roof_m, **style):
    centre_m, far_m = roof_m + MOUNT_M, roof_m + MOUNT_M + SLOPE * (WIDTH_M - 8)
    corners = [(8, centre_m - HALF_BEAM_M), (WIDTH_M, far_m - HALF_BEAM_M), (WIDTH_M, far_m + HALF_BEAM_M)]
    axes.add_patch(Polygon([*corners, (8, centre_m + HALF_BEAM_M)], **style))


def span(axes, east_m, low_m, high_m, text, side="left"):
    axes.annotate("", (east_m, low_m), (east_m, high_m), arrowprops={"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0})
    axes.text(east_m + (0.8 if side == "left" else -0.8), (low_m + high_m) / 2, text, ha=side, va="center")


def site(axes, title):
    axes.add_patch(Rectangle((2, 0), 12, HOST_M, color=GREY))
    axes.add_patch(Rectangle((38, 0), 12, ROOF_M, color=GREY))
    axes.plot([8, 8], [HOST_M, HOST_M + MOUNT_M], color="black")
    beam(axes, HOST_M, color=RED, alpha=0.45, linewidth=0)
    axes.text(8, 2, "host", ha="center")
    axes.text(44, 2, "neighbour", ha="center")
    axes.axhline(0, color="black")
    axes.set(title=title, xlim=(-7, WIDTH_M + 4), ylim=(-0.5, 43), aspect="equal")
    axes.axis("off")


plt.rcParams["font.size"] = 9
figure, (real, tried) = plt.subplots(1, 2, figsize=(9, 3.1), layout="constrained")
site(real, "What may be true: the beam moves with its roof")
for roof_m in (HOST_M - SINK_M, HOST_M + LIFT_M):
    beam(real, roof_m, fill=False, edgecolor=RED, linestyle="--")
real.add_patch(Rectangle((38, ROOF_M), 12, HIGH_M + BODY_M - ROOF_M, color=PURPLE, alpha=0.5, linewidth=0))
span(real, 1, HOST_M - SINK_M, HOST_M, "sink", "right")
span(real, 1, HOST_M, HOST_M + LIFT_M, "lift", "right")
span(real, 51, ROOF_M, HIGH_M + BODY_M, "its range,\nand a person")

site(tried, "What is searched: one beam, and a stretched surface")
top_m = HIGH_M + BODY_M
tried.add_patch(Rectangle((38, ROOF_M), 12, top_m - ROOF_M, color=PURPLE, alpha=0.5, linewidth=0))
tried.add_patch(Rectangle((38, ROOF_M - LIFT_M), 12, top_m + SINK_M - ROOF_M + LIFT_M, fill=False, edgecolor=PURPLE))
span(tried, 51, top_m, top_m + SINK_M, "above = sink")
span(tried, 51, ROOF_M - LIFT_M, ROOF_M, "below = lift")
figure.savefig(Path(__file__).parent / "images" / "derivation.png", dpi=130)
