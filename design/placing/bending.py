"""How tightly a bar is bent, and how long the tail of its hook is."""

from design.codes import ConcreteCode


def bend_radius(code: ConcreteCode, diameter: float, link: bool = False) -> float:
    """On the centre line: EN 1992-1-1 Table 8.1N, ACI 318 Tables 25.3.1 and 25.3.2, CSA A23.1 Table 16."""
    thin = diameter <= 0.0161
    if code.name.startswith("EN"):
        mandrel = 4.0 if thin else 7.0
    elif link and thin:
        mandrel = 4
    elif code.name.startswith("CSA"):
        mandrel = 6.5 if diameter < 0.026 else 8.5
    else:
        mandrel = 6 if diameter < 0.026 else 8
    return (mandrel + 1) * diameter / 2


def hook_leg(code: ConcreteCode, diameter: float) -> float:
    """From the corner of a main bar's 90 degree hook to its end. The straight tail is 5 or 12 diameters."""
    return bend_radius(code, diameter) + (5 if code.name.startswith("EN") else 12) * diameter


def link_tail(diameter: float) -> float:
    """The straight end of a link's 135 degree hook. It is long enough for an earthquake in each code."""
    return max(10 * diameter, 0.075)
