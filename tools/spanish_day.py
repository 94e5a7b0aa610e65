"""Invent a Spanish-style market day: a night valley, a solar dip and an evening peak."""

import datetime as dt
import math
import random

from mosim.market import schema
from mosim.market.book import Book
from mosim.sheets.table import Table

SEED = 3
HOURS = range(1, 25)
DAY = dt.date(2025, 2, 12)
CAP = 3000

# Demand as a share of its peak, by hour.
LOAD = [0.74, 0.68, 0.65, 0.63, 0.63, 0.66, 0.75, 0.86, 0.91, 0.92, 0.91, 0.9]
LOAD += [0.89, 0.88, 0.86, 0.85, 0.85, 0.88, 0.94, 0.99, 1.0, 0.96, 0.88, 0.8]

ALTAMAR = "Altamar Energía"
BOREAL = "Boreal Eléctrica"
CIERZO = "Cierzo Renovables"
DEHESA = "Dehesa Solar"
ESTUARIO = "Estuario Gas"
FARALLON = "Farallón Luz"
GRANITO = "Granito Hidráulica"
LUSO = "Lusotejo Energia"


class InventedDay:
    """The rows of the Units and Bids sheets. Each technology's method adds its units and their bids."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.units = []
        self.bids = []

    def unit(self, name, agent, technology, power, side="sell", **conditions):
        submitted = dt.datetime.combine(DAY, dt.time(9)) - dt.timedelta(days=1)
        submitted += dt.timedelta(seconds=self.random.randrange(3 * 3600))
        zone = "PT" if agent == LUSO else "ES"
        row = {"unit": name, "side": side, "agent": agent, "zone": zone, "technology": technology}
        self.units.append(row | {"max_power": power, "submitted": submitted} | conditions)

    def bid(self, name, hour, blocks, **first_block):
        """Add an hour's blocks, each a pair of energy and price."""
        side = self.units[-1]["side"]
        blocks = [(math.floor(energy * 10) / 10, round(price, 2)) for energy, price in blocks]
        for number, (energy, price) in enumerate([block for block in blocks if block[0] > 0], start=1):
            row = {
                "unit": name,
                "side": side,
                "period": hour,
                "block": number,
                "energy": energy,
                "price": price,
            }
            self.bids.append(row | (first_block if number == 1 else {}))

    def nuclear(self):
        for number, agent in enumerate([ALTAMAR, ALTAMAR, ALTAMAR, BOREAL, BOREAL, BOREAL], start=1):
            name = f"NUC{number}"
            power = self.random.randrange(960, 1080, 5)
            self.unit(name, agent, "Nuclear", power, cost=12)
            for hour in HOURS:
                self.bid(name, hour, [(0.8 * power, -5), (0.2 * power, 9 + number)])

    def coal(self):
        for number, (agent, cost) in enumerate(
            [(ALTAMAR, 58), (BOREAL, 63), (BOREAL, 69), (ALTAMAR, 104)], start=1
        ):
            name = f"COAL{number}"
            power = self.random.randrange(480, 580, 10)
            least = 0.4 * power
            # The dearest is running as the day begins, and has a scheduled stop.
            stopping = number == 4
            terms = {"fixed": 30_000, "variable": cost} if number > 1 else {}
            ramps = {"ramp_up": 1.5, "ramp_down": 2, "start_up": 4, "shut_down": 4}
            initial = 210 if stopping else least
            self.unit(
                name,
                agent,
                "Coal",
                power,
                cost=cost,
                min_power=70 if stopping else least,
                initial_power=None if terms and not stopping else initial,
                **ramps,
                **terms,
            )
            for hour in HOURS:
                if stopping and hour <= 2:
                    self.bid(name, hour, [(210 - 70 * hour, 0)], stop="yes")
                else:
                    self.bid(
                        name, hour, [(least, cost - 22), (0.3 * power, cost - 2), (0.3 * power, cost + 5)]
                    )

    def combined_cycle(self):
        owners = [ESTUARIO] * 7 + [ALTAMAR] * 4 + [BOREAL] * 3 + [LUSO] * 2
        for number, agent in enumerate(owners, start=1):
            name = f"CCGT{number:02}"
            power = self.random.randrange(380, 820, 10)
            cost = round(self.random.uniform(72, 112), 1)
            least = 0.4 * power
            asks = number % 4 == 1
            terms = {"fixed": self.random.randrange(15_000, 45_000, 1000), "variable": cost} if asks else {}
            ramps = {"ramp_up": 4, "ramp_down": 4.5} if number % 4 == 2 else {}
            self.unit(name, agent, "Combined cycle", power, cost=cost, **ramps, **terms)
            first = cost - 14 if asks else cost + 1
            for hour in HOURS:
                blocks = [(least, first), (0.35 * power, cost + 4), (0.25 * power, cost + 13)]
                self.bid(name, hour, blocks, indivisible="yes" if not ramps else None)

    def hydro(self):
        for number, agent in enumerate([GRANITO] * 5 + [ALTAMAR] * 2 + [BOREAL] * 2 + [LUSO] * 3, start=1):
            name = f"HYD{number:02}"
            power = self.random.randrange(450, 1000, 10)
            water = round(self.random.uniform(45, 100), 1)
            self.unit(name, agent, "Hydro", power, cost=round(0.5 * water, 1))
            for hour in HOURS:
                steps = [(0.2 * power, water * factor) for factor in (0.55, 0.9, 1.25, 1.7)]
                self.bid(name, hour, [(0.2 * power, 0), *steps])

    def pumping(self):
        for number, agent in enumerate([GRANITO, ALTAMAR, LUSO], start=1):
            power = self.random.randrange(400, 800, 50)
            water = self.random.uniform(42, 56)
            self.unit(f"PUMP{number}-GEN", agent, "Pumped storage", power, cost=round(water / 0.75, 1))
            for hour in HOURS:
                self.bid(f"PUMP{number}-GEN", hour, [(power / 2, water * 1.75), (power / 2, water * 2.2)])
            self.unit(f"PUMP{number}-LOAD", agent, "Pumping", power, side="buy")
            for hour in HOURS:
                self.bid(f"PUMP{number}-LOAD", hour, [(power / 2, water), (power / 2, water * 0.7)])

    def wind(self):
        for number, agent in enumerate([CIERZO] * 7 + [ALTAMAR, BOREAL, DEHESA, LUSO, LUSO], start=1):
            name = f"WIND{number:02}"
            power = self.random.randrange(900, 1700, 50)
            gust = 0.0
            self.unit(name, agent, "Wind", power, cost=2)
            for hour in HOURS:
                gust = 0.8 * gust + self.random.gauss(0, 0.025)
                usual_share = 0.41 + 0.09 * math.cos((hour - 3) * math.pi / 12)
                output = power * min(max(usual_share + gust, 0.05), 1)
                self.bid(name, hour, [(0.7 * output, 0), (0.3 * output, 1 + number / 4)])

    def solar(self):
        for number, agent in enumerate([DEHESA] * 6 + [CIERZO, CIERZO, FARALLON, LUSO], start=1):
            name = f"SOL{number:02}"
            power = self.random.randrange(1000, 1900, 50)
            self.unit(name, agent, "Solar", power, cost=0)
            for hour in range(9, 20):
                sunshine = math.sin((hour - 8.4) * math.pi / 11) ** 1.6
                output = power * 0.8 * sunshine * self.random.uniform(0.93, 1)
                self.bid(name, hour, [(0.6 * output, -1), (0.4 * output, 3 + number)])

    def retailers(self):
        peaks = [
            (ALTAMAR, 4200),
            (ALTAMAR, 2300),
            (ALTAMAR, 1500),
            (BOREAL, 3600),
            (BOREAL, 2100),
            (BOREAL, 900),
        ]
        peaks += [(FARALLON, 2400), (FARALLON, 1300), (FARALLON, 700), (ESTUARIO, 1400), (CIERZO, 500)]
        peaks += [(GRANITO, 400), (LUSO, 3300), (LUSO, 1700)]
        for number, (agent, peak) in enumerate(peaks, start=1):
            name = f"RET{number:02}"
            flexible = self.random.uniform(110, 190)
            self.unit(name, agent, "Retailer", round(1.05 * peak), side="buy")
            for hour in HOURS:
                load = peak * LOAD[hour - 1] * self.random.uniform(0.985, 1.015)
                self.bid(
                    name, hour, [(0.92 * load, CAP), (0.05 * load, flexible), (0.03 * load, flexible / 3.2)]
                )


def spanish_day(seed=SEED):
    day = InventedDay(seed)
    day.nuclear()
    day.coal()
    day.combined_cycle()
    day.hydro()
    day.pumping()
    day.wind()
    day.solar()
    day.retailers()
    links = [
        {"source": "ES", "target": "PT", "capacity": 1900},
        {"source": "PT", "target": "ES", "capacity": 1600},
    ]
    note = "Every agent, unit and bid in this workbook is invented. None stands for a real company or plant."
    settings = {"Name": "A Spanish-style day (invented)", "Date": DAY, "Rules": "spanish", "Note": note}
    return Book(
        bids=Table.from_rows(schema.BIDS, day.bids),
        units=Table.from_rows(schema.UNITS, day.units),
        links=Table.from_rows(schema.LINKS, links),
        market=Table.from_rows(schema.MARKET, ({"setting": k, "value": v} for k, v in settings.items())),
    )
