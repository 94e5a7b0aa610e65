"""Seeded, invented books as plain rows. They mix every condition, with many ties, at small and real sizes."""

import random

PRICES = (-500, -5.55, 0, 0, 10, 10, 20, 20, 20.01, 33.33, 35, 50, 60)
BUY_PRICES = (10, 20, 33.33, 35, 50, 60, 80, 180, 4000)


class Dice(random.Random):
    def maybe(self, chance, *values):
        return self.choice(values) if self.random() < chance else None


def mixed_rows(seed, rules):
    """Return the rows of each sheet, and under "minutes" the length of a period."""
    dice = Dice(f"{rules} {seed}")
    minutes = dice.choice([60, 60, 60, 15])
    periods = range(1, dice.choice([1, 2, 2, 3, 3, 4]) + 1)
    zones = ["ES", "PT", "N3"][: dice.choice([1, 1, 1, 2, 2, 3])]
    step = dice.choice([10, 10, 10, 0.7, 311.7, 3117])
    # Each book leans on a few conditions, so that those meet often.
    chance = {
        kind: dice.choice([0, 0.3, 0.7])
        for kind in ("ramp", "income", "indivisible", "minimum", "stop", "orders", "least")
    }
    book = {"minutes": minutes, "units": [], "bids": []}

    def energies(*counts):
        return [round(count * step, 6) for count in counts]

    def powers(*counts):
        return [round(energy * 60 / minutes, 6) for energy in energies(*counts)]

    for number in range(dice.randint(2, 5)):
        unit = {"unit": f"S{number}", "side": "sell", "zone": dice.choice(zones)}
        if dice.random() < chance["ramp"]:
            rates = [power / minutes for power in powers(0, 1, 1, 2, 3)]
            unit |= {key: dice.maybe(0.75, *rates) for key in ("ramp_up", "ramp_down")}
            unit["initial_power"] = dice.maybe(0.4, *powers(0, 1, 2, 4))
            if rules == "welfare":
                unit |= {key: dice.maybe(0.2, *rates) for key in ("start_up", "shut_down")}
        if rules == "welfare":
            unit["min_power"] = dice.maybe(chance["least"] / 2, *powers(1, 2, 3))
        elif dice.random() < chance["income"]:
            unit["fixed"] = dice.maybe(0.7, *energies(10, 20, 40, 100, 200))
            unit["condition"] = dice.maybe(0.3, "scalable")
            unit["variable"] = None if unit["condition"] else dice.maybe(0.7, 5, 10, 20, 33.33, 50)
        book["units"].append(unit)
        is_lumpy, has_minimums = dice.random() < chance["indivisible"], dice.random() < chance["minimum"] / 2
        for period in periods:
            for index, price in enumerate(sorted(dice.choices(PRICES, k=dice.choice([0, 1, 1, 2, 2, 3])))):
                # Distinct prices within a bid, so that its first block is beyond doubt.
                bid = {
                    "unit": unit["unit"],
                    "side": "sell",
                    "period": period,
                    "price": round(price + index, 2),
                }
                bid["energy"] = dice.choice(energies(1, 1, 2, 3, 5, 6))
                bid["minimum"] = dice.maybe(0.5 * has_minimums, *energies(0.5, 1))
                if index == 0:
                    bid["indivisible"] = dice.maybe(0.7 * is_lumpy, "yes")
                    bid["stop"] = dice.maybe(chance["stop"] / 2 * (period <= 3), "yes")
                book["bids"].append(bid)
    for number in range(dice.randint(1, 2)):
        name = f"B{number}"
        book["units"].append({"unit": name, "side": "buy", "zone": dice.choice(zones)})
        for period in periods:
            count = dice.choice([1, 1, 2, 0 if number else 1])
            for price in sorted(dice.sample(BUY_PRICES, count), reverse=True):
                bid = {"unit": name, "side": "buy", "period": period, "price": price}
                bid["energy"] = dice.choice(energies(1, 2, 3, 4, 5.4, 8, 12))
                if rules == "welfare":
                    bid["minimum"] = dice.maybe(chance["minimum"] / 8, *energies(0.5, 1))
                book["bids"].append(bid)

    book["links"] = [
        {"source": a, "target": b, "capacity": dice.maybe(0.8, *powers(0, 1, 2, 4))}
        for a in zones
        for b in zones
        if a != b and dice.random() < 0.8
    ]
    book["borders"] = []
    if dice.random() < 0.3:
        border = {"zone": dice.choice(zones), "neighbour": "FR", "price": dice.choice([0, 20, 35, 50])}
        limits = {key: dice.maybe(0.85, *powers(0, 1, 3)) for key in ("imports", "exports")}
        book["borders"].append(
            border | dice.choice([limits, limits, {"exchange": dice.choice(powers(-1, 1))}])
        )
    book["contracts"] = []
    if dice.random() < 0.1:
        parties = {"seller": "S0", "buyer": "B0"}
        book["contracts"].append(parties | {"kind": "bilateral", "energy": energies(1)[0], "price": 30})
    book["block_orders"] = []
    for number in range(
        dice.randint(1, 4) if rules == "european" and dice.random() < chance["orders"] else 0
    ):
        unit = dice.choice(book["units"])
        order = {"order": f"K{number}", "unit": unit["unit"], "side": unit["side"]}
        order["price"] = dice.choice([0, 10, 20, 20, 33.33, 50, 60])
        order["ratio"] = dice.maybe(0.5, 0, 0.25, 0.5)
        order["group"] = dice.maybe(0.3, "X")
        order["parent"] = dice.maybe(0.4, *(f"K{earlier}" for earlier in range(number))) if number else None
        for period in dice.sample(periods, dice.randint(1, len(periods))):
            book["block_orders"].append(order | {"period": period, "energy": dice.choice(energies(1, 2, 4))})
    return book
