"""Awkward tables with their intended meaning, written from the manual and not from the reader.

The meanings are model-labelled. Unless a table says otherwise it holds `ROUTES`.
"""

import io
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

Sets = Sequence[tuple[float, str]]

ROUTES: Sets = [
    (120, "Aalst Brugge"),
    (95, "Gent Ieper"),
    (260, "Aalst Brugge Gent Ieper"),
    (70, "Aalst"),
    (180, "Brugge Gent Ieper"),
]
TOWNS = ["Aalst", "Brugge", "Gent", "Ieper"]


@dataclass(frozen=True)
class Awkward:
    """A table, what it means, and words of which a message about it must hold one."""

    content: str | bytes | Callable[[], bytes]
    causes: tuple[str, ...]
    sets: Sets | None = tuple(ROUTES)
    lower: Mapping[str, int] = field(default_factory=dict)

    def data(self) -> bytes:
        content = self.content() if callable(self.content) else self.content
        return content.encode() if isinstance(content, str) else content


def workbook(
    sheets: Mapping[str, Sequence[Sequence[Any]]], merged: Sequence[str] = ()
) -> Callable[[], bytes]:
    def save() -> bytes:
        import openpyxl

        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(list(row))
        for cells in merged:
            book.worksheets[0].merge_cells(cells)
        saved = io.BytesIO()
        book.save(saved)
        return saved.getvalue()

    return save


def lines(header: str, row: str, joint: str = " ", footer: str = "") -> str:
    """`ROUTES` a set to a line, where `row` may use {number}, {cost}, {items} and {size}."""
    rows = [
        row.format(number=number, cost=cost, items=joint.join(towns), size=len(towns))
        for number, (cost, text) in enumerate(ROUTES, 1)
        for towns in [text.split()]
    ]
    return "\n".join([header, *rows, footer])


def marks(header: str, row: str, yes: str, no: str, footer: str = "", joint: str = ",") -> str:
    """`ROUTES` as a matrix, where `row` may use {number}, {cost}, {marks} and {size}."""
    rows = [
        row.format(
            number=number,
            cost=cost,
            marks=joint.join(yes if town in text else no for town in TOWNS),
            size=len(text.split()),
        )
        for number, (cost, text) in enumerate(ROUTES, 1)
    ]
    return "\n".join([header, *rows, footer])


def pairs(header: str, first: str, later: str, last: str = "") -> str:
    """`ROUTES` a pair to a line, where rows may use {number}, {cost}, {item} and {place}."""
    rows = [header]
    for number, (cost, text) in enumerate(ROUTES, 1):
        for place, town in enumerate(text.split(), 1):
            row = first if place == 1 else later
            rows.append(row.format(number=number, cost=cost, item=town, place=place))
        if last:
            rows.append(last.format(number=number, cost=cost))
    return "\n".join(rows) + "\n"


LISTED = [[f"R{number}", cost, text] for number, (cost, text) in enumerate(ROUTES, 1)]
MATRIX_HEADER = "Route,Cost,Aalst,Brugge,Gent,Ieper"

AWKWARD = {
    "export with a preamble and a footer": Awkward(
        lines(
            "Route planner export\nDepot:,Mechelen\nDate:,2026-03-02\n\nRoute,Cost,Stops",
            "R{number},{cost},{items}",
            footer="\n5 rows exported\n",
        ),
        ("rows exported", "Depot"),
    ),
    "total in Polish above the sets": Awkward(
        lines("Route;Cost;Stops\nRazem;725;4", "R{number};{cost};{items}"), ("Razem",)
    ),
    "average and total rows": Awkward(
        lines("Route,Cost,Stops", "R{number},{cost},{items}", " ", "Average,145,\nTotal,725,\n"),
        ("Average",),
    ),
    "subtotal for each depot": Awkward(
        "Route,Cost,Stops\nR1,120,Aalst Brugge\nR2,95,Gent Ieper\nSubtotal West,215,\n"
        "R3,260,Aalst Brugge Gent Ieper\nR4,70,Aalst\nR5,180,Brugge Gent Ieper\n"
        "Subtotal East,510,\nGrand Total,725,\n",
        ("Subtotal",),
    ),
    "section headings between the sets": Awkward(
        "Route,Cost,Stops\nMorning,,\nR1,120,Aalst Brugge\nR2,95,Gent Ieper\nAfternoon,,\n"
        "R3,260,Aalst Brugge Gent Ieper\nR4,70,Aalst\nR5,180,Brugge Gent Ieper\n",
        ("Morning",),
    ),
    "count under the items' word and list under another": Awkward(
        lines("Tour,Customers,Itinerary,Price", "R{number},{size},{items},{cost}", "|"),
        ("Customers", "Itinerary"),
    ),
    "parts of the cost and their sum": Awkward(
        "Route,Fuel cost,Driver cost,Total cost,Stops\nR1,20,100,120,Aalst Brugge\n"
        "R2,15,80,95,Gent Ieper\nR3,60,200,260,Aalst Brugge Gent Ieper\nR4,10,60,70,Aalst\n"
        "R5,40,140,180,Brugge Gent Ieper\n",
        ("Total cost",),
    ),
    "cost per stop beside an amount": Awkward(
        "Route,Cost per stop,Amount,Stops\nR1,60,120,Aalst Brugge\nR2,47.5,95,Gent Ieper\n"
        "R3,65,260,Aalst Brugge Gent Ieper\nR4,70,70,Aalst\nR5,60,180,Brugge Gent Ieper\n",
        ("Amount",),
    ),
    "plus signs in lists": Awkward(
        lines("Bid,Price,Lots", "R{number},{cost},{items}", " + "), ("+",)
    ),
    "backslashes in lists": Awkward(
        lines("Route,Cost,Stops", "R{number},{cost},{items}", "\\"), ("\\",)
    ),
    "depot at both ends of each route": Awkward(
        lines("Route,Cost,Stops", "R{number},{cost},Depot > {items} > Depot", " > "), ("Depot",)
    ),
    "array of PostgreSQL": Awkward(
        lines("route_id,total_cost,stop_ids", '{number},{cost}.00,"{{{items}}}"', ","), ("{",)
    ),
    "array of NumPy with an index": Awkward(
        lines(",name,cost,items", "{number},R{number},{cost},['{items}']", "' '"), ("[",)
    ),
    "bullets on lines of a cell": Awkward(
        lines("Route,Cost,Stops", 'R{number},{cost},"• {items}"', "\n• "), ("•",)
    ),
    "ranges of hours": Awkward(
        "Shift,Cost,Tasks\nearly,4,1-3\nlate,3,4-6\nlong,8,1-6\nmiddle,2,3-4\n",
        ("1-3", "share"),
        [(4, "1 2 3"), (3, "4 5 6"), (8, "1 2 3 4 5 6"), (2, "3 4")],
    ),
    "table of Markdown": Awkward(
        lines("| Route | Cost | Stops |\n|---|---:|---|", "| R{number} | {cost} | {items} |", ", "),
        ("---",),
    ),
    "prices with a dash for the cents": Awkward(
        lines("Tour;Price;Stops", "R{number};€ {cost},-;{items}", ", ").encode("cp1252"), (",-",)
    ),
    "one item to a column with dashes for none": Awkward(
        "Route,1st stop,2nd stop,3rd stop,4th stop,Cost\nR1,Aalst,Brugge,-,-,120\n"
        "R2,Gent,Ieper,-,-,95\nR3,Aalst,Brugge,Gent,Ieper,260\nR4,Aalst,-,-,-,70\n"
        "R5,Brugge,Gent,Ieper,-,180\n",
        ("'-'", "1st stop"),
    ),
    "stops that alternate with their times": Awkward(
        "Route,Cost,Stop 1,Time 1,Stop 2,Time 2\nR1,120,Aalst,08:00,Brugge,09:10\n"
        "R2,95,Gent,08:00,Ieper,09:30\nR4,70,Aalst,08:15,,\nR6,60,Brugge,08:00,,\n",
        ("Time 1",),
        [(120, "Aalst Brugge"), (95, "Gent Ieper"), (70, "Aalst"), (60, "Brugge")],
    ),
    "matrix with a count for each row": Awkward(
        marks(MATRIX_HEADER + ",Visits", "R{number},{cost},{marks},{size}", "1", "0"), ("Visits",)
    ),
    "matrix with a column of flags": Awkward(
        marks(MATRIX_HEADER + ",Active?", "R{number},{cost},{marks},TRUE", "1", "0"), ("Active?",)
    ),
    "matrix with staff required": Awkward(
        marks(MATRIX_HEADER, "R{number},{cost},{marks}", "x", "", "Staff required,,2,1,1,1\n"),
        ("Staff required",),
        lower={"Aalst": 2},
    ),
    "matrix of oui and non": Awkward(
        marks(MATRIX_HEADER.replace(",", ";"), "R{number};{cost};{marks}", "oui", "non", joint=";"),
        ("oui",),
    ),
    "matrix of the order of visits": Awkward(
        MATRIX_HEADER + "\nR1,120,1,2,,\nR2,95,,,2,1\nR3,260,1,2,3,4\nR4,70,1,,,\nR5,180,,3,1,2\n",
        ("'2'",),
    ),
    "pairs with ditto marks": Awkward(
        pairs("Route,Stop,Cost", "R{number},{item},{cost}", '"""",{item},""""'), ("ditto",)
    ),
    "pairs with the cost on a total row for each set": Awkward(
        pairs("Route,Stop,Cost", "R{number},{item},", ",{item},", "R{number} Total,,{cost}"),
        ("Total",),
    ),
    "pairs whose stop is a position": Awkward(
        pairs("Route\tStop\tTown\tCost", *["R{number}\t{place}\t{item}\t{cost}"] * 2).encode(
            "utf-16"
        ),
        ("Town",),
    ),
    "workbook with two rows of headers": Awkward(
        workbook(
            {
                "Plan": [
                    ["Route", "Cost", "Towns visited"],
                    [None, None, *TOWNS],
                    *[
                        [name, cost, *["x" if town in text else None for town in TOWNS]]
                        for name, cost, text in LISTED
                    ],
                ]
            },
            merged=["A1:A2", "B1:B2", "C1:F1"],
        ),
        ("Towns visited", "merged", "two rows"),
    ),
    "workbook with a cover and last year's sheet": Awkward(
        workbook(
            {
                "Read me": [["Candidate routes"], ["Ask planning before changing costs"]],
                "2026": [["Route", "Cost", "Stops"], *LISTED],
                "2025": [["Route", "Cost", "Stops"], ["old", 1, " ".join(TOWNS)]],
            }
        ),
        ("--sheet",),
    ),
    "workbook with parameters beside the sets": Awkward(
        workbook(
            {
                "Plan": [
                    [],
                    [None, "Route", "Cost", "Stops", None, "Rate per km", 1.2],
                    [None, *LISTED[0], None, "Vans", 3],
                    *[[None, *row] for row in LISTED[1:]],
                ]
            }
        ),
        ("Rate per km",),
    ),
}
