"""Search problems in functional syntax. Each function yields axioms, and is repeatable."""

from collections.abc import Callable
from random import Random

from patterns import edge, member, names, one_of
from workloads import (
    Axioms,
    at_most,
    both,
    call,
    disjoint,
    either,
    no,
    only,
    signed,
    some,
    sub,
    value,
)

different, same, inverse = call("DifferentIndividuals"), call("SameIndividual"), call("ObjectInverseOf")

#: For each variable of a clause, whether it occurs positively.
Clause = dict[str, bool]


def hard_clauses(random: Random, variables: list[str], accepts: Callable[[Clause], bool]) -> list[str]:
    """So many clauses of three literals that about half of all such sets are satisfiable."""
    clauses: list[str] = []
    while len(clauses) < 4.26 * len(variables):
        clause = {variable: random.random() < 0.5 for variable in random.sample(variables, 3)}
        if accepts(clause):
            clauses.append(either(*(signed(*literal) for literal in clause.items())))
    return clauses


def random_3sat(variables: int, formulas: int) -> Axioms:
    """A class for each of some random 3-SAT formulas at the phase transition."""
    random = Random(7)
    for formula in names("Formula", formulas):
        own = [f"{formula}P{number}" for number in range(variables)]
        yield sub(formula, both(*hard_clauses(random, own, lambda _: True)))


def hinted_3sat(variables: int) -> Axioms:
    """A 3-SAT formula with a hidden solution, half of which a successor gives away."""
    random = Random(7)
    solution = {variable: random.random() < 0.5 for variable in names("P", variables)}

    def hides_solution(clause: Clause) -> bool:
        # The opposite assignment is a solution too, so that counting signs tells nothing.
        return len({solution[variable] == sign for variable, sign in clause.items()}) == 2

    hints = [signed(*literal) for literal in solution.items()][: variables // 2]
    yield sub(":Puzzle", both(*hard_clauses(random, list(solution), hides_solution), some(":key", ":Key")))
    yield sub(":Key", only(inverse(":key"), both(*hints)))


def map_colouring(regions: int) -> Axioms:
    """Three colours for a random graph of individuals that has such a colouring, but few of them."""
    random, colours = Random(8), names("Colour", 3)
    yield "SymmetricObjectProperty(:borders)" + sub(":Region", either(*colours)) + disjoint(*colours)
    yield from (sub(colour, only(":borders", no(colour))) for colour in colours)
    solution = {region: random.randrange(3) for region in names("region", regions)}
    yield from (member(":Region", region) for region in solution)
    borders = 0
    while borders < 2.3 * regions:
        first, second = random.sample(list(solution), 2)
        if solution[first] != solution[second]:
            borders += 1
            yield edge(":borders", first, second)


def latin_square(order: int) -> Axioms:
    """Quasigroup completion: half of the cells are given, and those of a row or column all differ."""
    random, symbols = Random(9), names("symbol", order)
    yield sub(":Cell", one_of(*symbols)) + different(*symbols)
    row_shifts, column_shifts = random.sample(range(order), order), random.sample(range(order), order)
    for row in range(order):
        yield different(*(f":cell{row}x{column}" for column in range(order)))
        yield different(*(f":cell{other}x{row}" for other in range(order)))
        for column in range(order):
            cell, symbol = f":cell{row}x{column}", symbols[(row_shifts[row] + column_shifts[column]) % order]
            yield member(":Cell", cell) if random.random() < 0.5 else same(cell, symbol)


def queens(count: int) -> Axioms:
    """The n-queens problem, with a column or diagonal as the value of an inverse functional property."""
    yield different(*names("queen", count))
    yield different(*names("file", count), *names("rise", 2 * count), *names("fall", 2 * count))
    yield from (f"InverseFunctionalObjectProperty({line})" for line in (":column", ":rising", ":falling"))

    def square(row: int, column: int) -> str:
        rising, falling = value(":rising", f":rise{row + column}"), value(":falling", f":fall{row - column + count}")
        return both(value(":column", f":file{column}"), rising, falling)

    for row in range(count):
        yield member(either(*(square(row, column) for column in range(count))), f":queen{row}")


def oversized_squad(players: int) -> Axioms:
    """A team with one player too many, and as many names of scorers who could be any of them."""
    yield member(at_most(players - 1, ":fields"), ":team")
    for number in range(players):
        yield edge(":fields", ":team", f":player{number}") + edge(":fields", ":team", f":scorer{number}")
    yield different(*names("player", players))


def season_tickets(visitors: int, events: int) -> Axioms:
    """Many disjunctions that share a disjunct: a booking for each event, or one pass. The first visitor cannot book."""
    tickets = names("ticketFor", events)
    bookings = [both(":Booker", some(ticket, ":Ticket")) for ticket in tickets]
    yield sub(":Visitor", both(*(either(booking, some(":holds", ":Pass")) for booking in bookings)))
    yield from (f"FunctionalObjectProperty({ticket})" for ticket in tickets)
    yield sub(":Ticket", either(some(":paidBy", ":Card"), some(":paidBy", ":Cash")))
    yield from (member(":Visitor", visitor) for visitor in names("visitor", visitors))
    yield member(only(tickets[0], no(":Ticket")), ":visitor0")
