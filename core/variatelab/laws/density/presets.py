"""Densities to start from. The first fourteen are those of Hörmann and Leydold (2000), Table 1."""

from typing import NamedTuple


class Preset(NamedTuple):
    """A formula and its bounds, as they would be typed."""

    label: str
    formula: str
    lower: str = ""
    upper: str = ""


CONCAVE = {
    "gamma": Preset("Gamma", "x^2 * exp(-x)", "0"),
    "normal": Preset("Normal", "exp(-x^2 / 2)"),
    "cauchy": Preset("Cauchy", "1 / (1 + x^2)"),
    "lognormal": Preset("Lognormal", "exp(-log(x)^2 / (2 * 0.75^2)) / x", "0"),
    "exponential": Preset("Exponential", "exp(-2 * x)", "0"),
    "beta": Preset("Beta", "x * (1 - x)^2", "0", "1"),
    "weibull": Preset("Weibull", "x^0.5 * exp(-x^1.5)", "0"),
    "perks": Preset("Perks", "1 / (exp(x) + exp(-x) + 1)"),
    "inverse_gaussian": Preset("Generalised inverse Gaussian", "x * exp(-x - 1 / x)", "0"),
    "student": Preset("Student's t", "(1 + x^2 / 3)^-2"),
    "pearson6": Preset("Pearson VI", "x / (1 + x)^6", "0"),
    "planck": Preset("Planck", "x^3 / (exp(x) - 1)", "0"),
    "burr": Preset("Burr", "x / (1 + x^2)^3", "0"),
    "snedecor": Preset("Snedecor's F", "x^1.5 / (1 + 5 * x / 10)^7.5", "0"),
}
PRESETS = CONCAVE | {
    "two_peaks": Preset("Two peaks, by inversion", "exp(-x^2 / 2) * cosh(2 * x)"),
    "plane": Preset("Two variables: skewed", "x * y^2 * exp(-x - y - (x - y)^2 / 4)", "0"),
    "triangle": Preset("Two variables: on a triangle", "(x + y < 1) * x * y^2", "0"),
    "space": Preset("Three variables", "exp(-(x^2 + y^2 + z^2 - x * y - y * z))"),
}
