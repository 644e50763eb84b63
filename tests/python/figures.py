"""Varied figures. Each function draws on an empty one."""

import datetime

import numpy as np
from matplotlib import collections, patches, patheffects, style, tri
from matplotlib.path import Path

FIGURES = {}
T = np.linspace(0, 10, 200)
X, Y = np.meshgrid(np.linspace(-3, 3, 40), np.linspace(-2, 2, 30))
Z = np.sin(X * 2) * np.cos(Y * 1.5) + X / 3


def figure(draw):
    FIGURES[draw.__name__] = draw
    return draw


def dice():
    return np.random.default_rng(7)


@figure
def lines(fig):
    ax = fig.subplots()
    for phase, dashes in enumerate(["-", "--", ":", "-."]):
        ax.plot(T, np.sin(T + phase), dashes, lw=phase + 0.5, label=f"phase {phase}")
    ax.set(title="Four waves, AVATAR", xlabel="time (s)", ylabel="height")
    ax.legend(shadow=True)
    ax.grid()


@figure
def caps_and_joins(fig):
    ax = fig.subplots()
    for row, (cap, join) in enumerate([("butt", "miter"), ("round", "round"),
                                       ("projecting", "bevel")]):
        ax.plot([0, 1, 2, 2.2], np.array([0, 1, 0, 0.9]) + row * 1.5, lw=18, alpha=0.7,
                solid_capstyle=cap, solid_joinstyle=join)


@figure
def gaps(fig):
    ax = fig.subplots()
    ax.plot(T, np.where(np.sin(3 * T) > 0.7, np.nan, np.cos(T)), "o-", markevery=7)
    ax.plot(T, np.ma.masked_less(np.sin(T), -0.5), lw=4)
    ax.step(T[::10], np.cos(T[::10] * 2) / 2, where="mid")


@figure
def noisy_line(fig):
    fig.subplots().plot(dice().normal(size=20000).cumsum(), lw=0.7)


@figure
def far_zoom(fig):
    ax = fig.subplots()
    ax.fill_between(T, np.sin(T), alpha=0.5)
    ax.plot(T, np.sin(T), "k--")
    ax.add_patch(patches.Circle((0.9, 0.8), 0.10664, fill=False, lw=3))
    ax.set(xlim=(0.9997, 1.0003), ylim=(0.8375, 0.8425))


@figure
def markers(fig):
    ax = fig.subplots()
    for i, marker in enumerate(".,ov^<>12348spP*hH+xXDd|_"):
        ax.plot([i] * 3, [0, 1, 2], marker=marker, ls="", ms=4 + i / 2, mec="k")
    ax.plot([5, 10, 15], [3] * 3, marker=r"$\alpha$", ms=20, ls="")
    ax.plot([3, 9, 20], [4] * 3, "o", fillstyle="left", ms=25, mfcalt="gold")


@figure
def scatter(fig):
    x, y, size, shade = dice().random((4, 300))
    ax = fig.subplots()
    fig.colorbar(ax.scatter(x, y, 400 * size**2, shade, alpha=0.6, edgecolors="k"))


@figure
def dense_scatter(fig):
    x, y = dice().normal(size=(2, 5000))
    left, right = fig.subplots(1, 2)
    left.scatter(x, y, 6, alpha=0.4)
    right.scatter(x, y, 20, x * y, marker="s")


@figure
def hatched_bars(fig):
    ax = fig.subplots()
    ax.bar(range(10), range(2, 12), color="w", edgecolor="navy", hatch=list("/\\|-+xoO.*"))
    ax.fill_between([0, 4, 9], [12, 14, 12], 15, hatch="//", facecolor="pink", edgecolor="r")


@figure
def histograms(fig):
    ax = fig.subplots()
    ax.hist(dice().normal(size=(500, 3)), 20, stacked=True)
    ax.hist(dice().normal(1, size=900), 30, histtype="step", color="k")


@figure
def pie(fig):
    fig.subplots().pie([5, 3, 2, 7], (0, 0.1, 0, 0), list("ABCD"), autopct="%.1f%%", shadow=True)


@figure
def error_bars(fig):
    ax = fig.subplots()
    ax.errorbar(T[::20], np.sin(T[::20]), 0.2, 0.3, "s-", capsize=4)
    ax.stem(T[5::20], np.cos(T[5::20]))


@figure
def boxes_and_violins(fig):
    left, right = fig.subplots(1, 2)
    left.boxplot(dice().standard_t(3, (200, 4)), notch=True, patch_artist=True)
    right.violinplot(dice().normal(size=(200, 3)), showmedians=True)


@figure
def images(fig):
    for ax, how in zip(fig.subplots(2, 2).flat, ["nearest", "bilinear", "bicubic", "antialiased"]):
        ax.imshow(Z, interpolation=how, alpha=0.8 if how == "bicubic" else None)
    fig.figimage(dice().random((40, 60, 4)), 10, 20)


@figure
def clipped_image(fig):
    ax = fig.subplots()
    image = ax.imshow(Z, cmap="magma", origin="lower")
    image.set_clip_path(patches.RegularPolygon((20, 15), 5, radius=14, transform=ax.transData))


@figure
def quad_meshes(fig):
    plain, edged, bent, smooth = fig.subplots(2, 2).flat
    plain.pcolormesh(X, Y, np.ma.masked_greater(Z, 1.2))
    edged.pcolormesh(Z[::4, ::4], edgecolors="k", lw=1)
    bent.pcolormesh(X + np.sin(Y * 2) / 3, Y + X / 5, Z[:-1, :-1], alpha=0.7)
    smooth.pcolormesh(X, Y, Z, shading="gouraud")


@figure
def contours(fig):
    ax = fig.subplots()
    fig.colorbar(ax.contourf(X, Y, Z, 12, extend="both"), label="depth")
    ax.clabel(ax.contour(X, Y, Z, 6, colors="k"))


@figure
def triangles(fig):
    x, y = dice().random((2, 60))
    left, right = fig.subplots(1, 2)
    left.tripcolor(x, y, x * y, shading="gouraud")
    right.tripcolor(x, y, x - y)
    right.triplot(tri.Triangulation(x, y), "w.-", lw=0.5)


@figure
def flow(fig):
    left, right = fig.subplots(1, 2)
    left.quiver(X[::3, ::3], Y[::3, ::3], -Y[::3, ::3], Z[::3, ::3], X[::3, ::3])
    right.streamplot(X, Y, -Y, Z, color=Z, linewidth=1 + abs(Z), density=0.6)


@figure
def polar(fig):
    ax = fig.add_subplot(projection="polar")
    ax.plot(T * 2, T)
    ax.bar(T[::25], T[::25] + 4, 0.6, alpha=0.5)
    ax.set_rmax(9)


@figure
def logarithms(fig):
    ax = fig.subplots()
    ax.loglog(T[1:], np.exp(T[1:]))
    ax.grid(which="both")
    ax.set(xlabel=r"$\omega_0$ (rad s$^{-1}$)", ylabel=r"$|H(\omega)|$")
    fig.tight_layout()


@figure
def formulas(fig):
    for row, fonts in enumerate(["dejavusans", "cm", "stix", "dejavuserif"]):
        fig.text(0.05, 0.1 + row * 0.22, r"$\sum_{n=1}^\infty \frac{\sqrt{x_n^2+1}}{n!}"
                 r" = \int_0^\pi \hat{f}(\theta)\,d\theta$", size=14 + 3 * row,
                 math_fontfamily=fonts, rotation=3 * row)


@figure
def styled_text(fig):
    for i, family in enumerate(["serif", "sans-serif", "monospace"] * 3):
        fig.text(0.15 + i % 3 * 0.33, 0.2 + i // 3 * 0.3, "Quick fjörd\njumps, 123", family=family,
                 size=9 + 2 * i, rotation=i * 30, weight=["normal", "bold"][i % 2], ha="center",
                 va="center", style="italic" if i > 5 else "normal",
                 bbox={"boxstyle": "round", "fc": "wheat"} if i % 4 == 0 else None)


@figure
def annotations(fig):
    ax = fig.subplots()
    for i, arrow in enumerate(["->", "fancy", "wedge", "<|-|>", "]-["]):
        ax.annotate(arrow, (0.1 + i / 5, 0.2), (0.05 + i / 6, 0.8),
                    arrowprops={"arrowstyle": arrow, "connectionstyle": "arc3,rad=0.3"})
    ring = Path.make_compound_path(Path.circle((0.5, 0.5), 0.2), Path.unit_regular_star(5))
    ax.add_patch(patches.PathPatch(ring, alpha=0.3))


@figure
def effects(fig):
    ax = fig.subplots()
    ax.plot(T, np.sin(T), lw=4, path_effects=[patheffects.SimpleLineShadow(), patheffects.Normal()])
    ax.text(2, 0, "Outlined", size=40, color="w",
            path_effects=[patheffects.withStroke(linewidth=4, foreground="k")])
    ax.plot(T, np.cos(T), lw=6, agg_filter=lambda image, dpi: (image[..., [2, 1, 0, 3]], 5, -5))
    ax.plot(T, T / 10, "k", lw=2)[0].set_sketch_params(3, 60, 2)


@figure
def surface_3d(fig):
    ax = fig.add_subplot(projection="3d")
    ax.plot_surface(X, Y, Z, cmap="coolwarm")
    ax.scatter(*dice().normal(size=(3, 30)), c="k")


@figure
def hexagons(fig):
    fig.subplots().hexbin(*dice().normal(size=(2, 5000)), gridsize=20)


@figure
def line_collections(fig):
    ax = fig.subplots()
    ax.add_collection(collections.LineCollection(
        [np.c_[T, np.sin(T) * k] for k in range(1, 8)], linewidths=[1, 3],
        linestyles=["-", "--"], array=np.arange(7), antialiaseds=[True, False]))
    ax.add_collection(collections.EllipseCollection(
        [1, 2], [3, 1], [20, 60], units="xy", offsets=[(2, 2), (7, -3)],
        offset_transform=ax.transData, alpha=0.5))
    ax.eventplot(dice().random(30) * 10, lineoffsets=-7)


@figure
def dates_and_stacks(fig):
    days = [datetime.date(2024, 1, 1) + datetime.timedelta(9 * i) for i in range(40)]
    ax = fig.subplots()
    ax.stackplot(days, dice().random((4, 40)) + 1)
    ax.twinx().plot(days, np.arange(40) ** 2, "k")
    fig.autofmt_xdate()


@figure
def dark_table(fig):
    with style.context("dark_background"):
        fig.set_facecolor("#101820")
        ax = fig.subplots()
        ax.barh(list("abc"), [3, 5, 2], xerr=0.4)
        ax.table([[1, 2, 3], [4, 5, 6]], [["#335"] * 3] * 2, loc="top")
        ax.inset_axes([0.65, 0.7, 0.3, 0.25]).plot(T, np.sinc(T - 5))


@figure
def constrained_grid(fig):
    fig.set_layout_engine("constrained")
    for i, ax in enumerate(fig.subplots(2, 3).flat):
        ax.semilogy(T, np.exp(np.sin(T * i) * 4))
        ax.set(title=f"Panel {i}", xlabel="x")
    fig.suptitle("Six panels")


@figure
def world(fig):
    ax = fig.add_subplot(projection="mollweide")
    ax.pcolormesh(X, Y / 1.4, Z)
    ax.grid()


@figure
def thin_noise(fig):
    for ax, width in zip(fig.subplots(1, 2), [0.3, 0.05]):
        ax.plot(dice().normal(size=8000), lw=width)


@figure
def numbers_out_of_range(fig):
    far, broken, wide = fig.subplots(1, 3)
    far.fill_between([0, 1], [1, 1e17])
    far.bar([2, 3], [1, 1e200])
    far.plot([1e200], [1], "o")
    far.text(1e300, 0, "x")
    far.set(xlim=(0, 4), ylim=(0, 2))
    broken.add_collection(collections.PolyCollection(
        [[(0, 0), (1, 0), (np.nan, 1), (1, 1), (0, 0.5)]]))
    broken.scatter([0.2, 0.8], [0.9, 0.9], lw=[np.nan, 2])
    wide.text(0, 0.4, "Wg", size=70)
