"""An invented day in OMIE's layouts."""

import openpyxl

STAMP = "20250115"

# What the operator's rules make of `write_day`. From hour 3 on, any price from 10 to 60 fits its bids.
FRENCH = [50, 50, 22.5, 22.5, 22.5, *[80] * 19]
SPANISH = [10, 10, 22.5, 22.5, 22.5, *[35] * 19]
PORTUGUESE = [10, 60, *SPANISH[2:]]


def cab(number, unit, side, zone, ramp=0.0, fixed=0.0, variable=0.0):
    return (
        f"{number:7}  0{unit:7}{'CENTRAL PEÑA':30}{side}NO{0:17.3f}{0:17.3f}{ramp:7.1f}{ramp:7.1f}"
        f"{fixed:17.3f}{variable:17.3f}{9999:7.1f}{0:7.1f}{0:7.1f}{zone:2}202501141100{number:02}"
    )


def det(number, period, price, quantity, flags="SS"):
    return f"{number:7}  0{period:2}{1:2}{0:17.3f}{price:17.3f}{quantity:7.1f}{flags}"


def totals(label, area, value):
    return f"{label};{area};" + f"{value};" * 24 + ";"


def write_day(folder, encoding="latin-1", newline="\r\n"):
    """Spain exports 100 MW to France, and up to 200 MW to Portugal in hour 2, whose prices differ."""
    heads = [
        cab(1, "CHEAP", "V", 1),
        cab(2, "DEAR", "V", 2),
        cab(3, "LOADPT", "C", 2),
        cab(4, "MOROC", "C", 5),
    ]
    heads.append(cab(5, "COAL", "V", 1, ramp=2, fixed=1000, variable=90))
    blocks = [det(5, 1, 5, 50, "NN")]
    for period in range(24, 0, -1):
        blocks += [
            det(1, period, 10, 1400),
            det(2, period, 60, 900),
            det(3, period, 3000, 300),
            det(4, period, 99, 1000),
        ]
    files = {
        "CAB": heads,
        "DET": blocks,
        "marginalpdbc": [
            "MARGINALPDBC;",
            *(f"2025;01;15;{p};{8 if p == 2 else 7};7;" for p in range(1, 25)),
            "*",
        ],
        "pdbf_tot": [
            (
                "OMIE - Mercado de electricidad;Fecha Emisión :14/01/2025 - "
                "12:58;;15/01/2025;Energías PDBF (Información Total);"
            ),
            totals("Total Compras", "PT", "300,0"),
            totals("Total Ventas", "PT", "100,0"),
            totals("Total Compras", "MI", "1.300,0"),
            totals("Total Ventas", "MI", "1.400,0"),
        ],
    }
    folder.mkdir(parents=True, exist_ok=True)
    for kind, lines in files.items():
        (folder / f"{kind}_{STAMP}.1").write_bytes(newline.join([*lines, ""]).encode(encoding))
    return folder


def write_true_day(folder):
    """The same day, with official prices that follow from its bids and from France's prices."""
    write_day(folder)
    lines = [f"2025;01;15;{hour + 1};{PORTUGUESE[hour]};{SPANISH[hour]};" for hour in range(24)]
    (folder / f"marginalpdbc_{STAMP}.1").write_text(
        "\n".join(["MARGINALPDBC;", *lines, "*"]), encoding="ascii"
    )
    return folder


def add_a_coal_block(folder):
    """Where its minimum income is ignored, the coal plant now brings the price of hour 3 down to 10."""
    with (folder / f"DET_{STAMP}.1").open("ab") as file:
        file.write(f"{det(5, 3, 5, 50)}\r\n".encode("ascii"))


def write_prices(path, prices=FRENCH, day="2025-01-15", title=""):
    lines = [f"{day},{period},{price}" for period, price in enumerate(prices, start=1)]
    path.write_text("\n".join([*filter(None, [title]), "Date,Period,Price", *lines, ""]), encoding="utf-8")
    return path


def write_unit_list(folder, description=None):
    made = openpyxl.Workbook()
    header = ["CODIGO", "AGENTE PROPIETARIO", "PORCENTAJE \nPROPIEDAD", "TECNOLOGÍA"]
    header += ["DESCRIPCIÓN"] if description else []
    for row in (
        ["A title"],
        [],
        [],
        header,
        ["CHEAP", "Major", 70, "Nuclear", description],
        ["CHEAP", "Minor", 30, "Nuclear"],
    ):
        made.active.append(row)
    made.save(folder / "LISTA_UNIDADES.XLS")


def new_cab(number, unit, side, fixed=0.0):
    return f"{number:10}{0:5}{unit:7}{'A PLANT':30}{side}O{fixed:17.3f}{9999:7.1f}{1:2}20250114110000"


def new_det(number, period, price, quantity, block=1, order=0, group=0, least=0.0, ratio=0.0):
    figures = f"{price:17.3f}{quantity:7.1f}{least:7.1f}{ratio:5.3f}"
    return f"{number:10}{0:5}{period:3}{order:2}{block:2}{group:2}{figures}"


def write_new_day(folder, periods=24):
    """A scalable order, two exclusive orders, a stray line, published capacities and a price report."""
    heads = [
        new_cab(1, "BASE", "V"),
        new_cab(2, "LOAD", "C"),
        new_cab(3, "GAS", "V", fixed=100),
        new_cab(4, "DAM", "V"),
    ]
    blocks = [
        new_det(3, 1, 60, 50, block=4),
        new_det(3, 1, 55, 20, least=30),
        new_det(3, 2, 10, 70),
        new_det(1, periods + 1, 50, 9),
    ]
    blocks += [new_det(4, period, 20, 10 * period, order=period, group=1, ratio=1) for period in (3, 4)]
    title = "OMIE - Mercado de electricidad;Fecha Emisión :14/01/2025 - 13:40;;15/01/2025;{};;;;"
    labels = [f"H{p // 4 + 1}Q{p % 4 + 1}" if periods > 25 else str(p + 1) for p in range(periods)]
    capacities = [
        title.format("Capacidad y ocupación de impor/expor casación"),
        "",
        "Periodo;Fecha;Frontera;",
    ]
    for period, label in enumerate(labels, start=1):
        blocks += [new_det(1, period, 50, 2000), new_det(2, period, 3000, 400)]
        capacities += [
            f"{label};15/01/2025;2;-1.000,0;0;0;1.500,0;0;0;",
            f"{label};15/01/2025;3;-80,0;-30,0;0;90,0;0;0;",
        ]
    prices = [
        title.format("Precio del mercado diario (EUR/MWh)"),
        "",
        ";" + ";".join(labels),
        "Precio marginal (EUR/MWh);" + "  50,00;" * periods,
    ]
    folder.mkdir(parents=True, exist_ok=True)
    for name, lines in {
        "one.txt": heads,
        "two.txt": blocks,
        "three.txt": capacities,
        "four.txt": prices,
    }.items():
        (folder / name).write_bytes("\r\n".join([*lines, ""]).encode("latin-1"))
    return folder
