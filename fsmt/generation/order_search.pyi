from fsmt.learning.scoring import Candidates, Context, Network

def best_orders(
    network: Network,
    precedence: Candidates,
    shared: list[Context],
    ones: list[Context],
    others: list[Context],
    relations: list[Context],
    pairs: list[int],
    bonuses: list[float],
    seconds: int,
    counting: int,
    width: int,
    margin: float,
    out_of_place: float = ...,
) -> list[tuple[list[int], float]]: ...
