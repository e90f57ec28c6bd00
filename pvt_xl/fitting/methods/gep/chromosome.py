"""Chromosomes of fixed-length genes, how a gene is read as a tree, and the genetic operators.

A gene's head may hold functions or terminals. Its tail holds only terminals, and is long enough to complete any head,
so every operator leaves a valid equation.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from random import Random
from typing import Any, TypeAlias

ARITY = {"+": 2, "-": 2, "*": 2, "/": 2, "sqrt": 1, "square": 1, "ln": 1, "exp": 1}
HEAD = 6
TAIL = HEAD * (max(ARITY.values()) - 1) + 1
CONSTANT = "?"

Tree: TypeAlias = Any
"""A number, the name of a terminal, or a tuple of a function and its operands."""

_FUNCTIONS = ("+", "+", "-", "-", "*", "*", "*", "/", "/", "sqrt", "square", "ln", "exp")
_MUTATIONS_PER_CHROMOSOME = 1.5
_CONSTANT_RATE, _INVERSION_RATE, _TRANSPOSITION_RATE = 0.2, 0.1, 0.1
_POINT_RECOMBINATION_RATE, _GENE_RECOMBINATION_RATE = 0.15, 0.3


@dataclass(frozen=True)
class Gene:
    """Each ? that is expressed takes the next of `constants`."""

    symbols: tuple[str, ...]
    constants: tuple[float, ...]

    @cached_property
    def tree(self) -> Tree:
        """Karva notation: the symbols fill the tree level by level, and the rest stay unexpressed."""
        first_operand: list[int] = []
        length = 1
        while len(first_operand) < length:
            first_operand.append(length)
            length += ARITY.get(self.symbols[len(first_operand) - 1], 0)
        numbers = iter(self.constants)
        nodes: list[Tree] = [next(numbers) if x == CONSTANT else x for x in self.symbols[:length]]
        for index in reversed(range(length)):
            if arity := ARITY.get(nodes[index]):
                nodes[index] = (nodes[index], *nodes[first_operand[index] : first_operand[index] + arity])
        return nodes[0]

    def with_head(self, head: tuple[str, ...]) -> Gene:
        """What is pushed past the end of the head is lost."""
        return Gene(head[:HEAD] + self.symbols[HEAD:], self.constants)


Chromosome: TypeAlias = tuple[Gene, ...]


class Breeder:
    def __init__(self, terminals: tuple[str, ...], random: Random) -> None:
        self.terminals, self.random = (*terminals, *[CONSTANT] * (1 + len(terminals) // 4)), random

    def _symbol(self, position: int) -> str:
        in_head = position < HEAD and self.random.random() < 0.55
        return self.random.choice(_FUNCTIONS if in_head else self.terminals)

    def _constant(self) -> float:
        return round(self.random.uniform(-1, 1), 3)

    def gene(self) -> Gene:
        return Gene(tuple(map(self._symbol, range(HEAD + TAIL))), tuple(self._constant() for _ in range(TAIL)))

    def neutral_gene(self) -> Gene:
        """It reads as a constant, which changes nothing, until a mutation at its root expresses the rest."""
        gene = self.gene()
        return gene.with_head((CONSTANT, *gene.symbols[1:]))

    def child(self, mother: Chromosome, father: Chromosome) -> Chromosome:
        chance, genes = self.random.random, list(mother)
        if chance() < _POINT_RECOMBINATION_RATE:
            genes = self.recombine(genes, father, points=1)
        if chance() < _POINT_RECOMBINATION_RATE:
            genes = self.recombine(genes, father, points=2)
        if chance() < _GENE_RECOMBINATION_RATE:
            index = self.random.randrange(len(genes))
            genes[index] = father[index]
        if chance() < _TRANSPOSITION_RATE / 2:
            genes.insert(0, genes.pop(self.random.randrange(len(genes))))
        for operator, rate in (
            (self.transpose, _TRANSPOSITION_RATE),
            (self.transpose_to_root, _TRANSPOSITION_RATE),
            (self.invert, _INVERSION_RATE),
            (self.mutate_constant, _CONSTANT_RATE),
            *[(self.mutate, _MUTATIONS_PER_CHROMOSOME / 3)] * 3,
        ):
            if chance() < rate:
                index = self.random.randrange(len(genes))
                genes[index] = operator(genes[index])
        return tuple(genes)

    def recombine(self, mother: list[Gene], father: Chromosome, points: int) -> list[Gene]:
        """The father's symbols from one point to the end, or between two points."""
        length = HEAD + TAIL
        start, stop = sorted([*self.random.sample(range(len(mother) * length), points), len(mother) * length])[:2]
        genes = []
        for index, (first, second) in enumerate(zip(mother, father, strict=True)):
            low, high = (min(max(x - index * length, 0), length) for x in (start, stop))
            if high - low in (0, length):
                genes.append(second if high > low else first)
            else:
                genes.append(
                    Gene(first.symbols[:low] + second.symbols[low:high] + first.symbols[high:], first.constants)
                )
        return genes

    def mutate(self, gene: Gene) -> Gene:
        at = self.random.randrange(HEAD + TAIL)
        return Gene((*gene.symbols[:at], self._symbol(at), *gene.symbols[at + 1 :]), gene.constants)

    def mutate_constant(self, gene: Gene) -> Gene:
        """The first constants are the ones most often expressed."""
        at = min(int(self.random.expovariate(1.5)), TAIL - 1)
        perturbed = round(gene.constants[at] + self.random.gauss(0, 0.05), 3)
        number = perturbed if self.random.random() < 0.7 else self._constant()
        return Gene(gene.symbols, (*gene.constants[:at], number, *gene.constants[at + 1 :]))

    def invert(self, gene: Gene) -> Gene:
        low, high = sorted(self.random.sample(range(HEAD + 1), 2))
        return gene.with_head(gene.symbols[:low] + gene.symbols[low:high][::-1] + gene.symbols[high:])

    def transpose(self, gene: Gene) -> Gene:
        """A copy of up to three symbols is inserted in the head, after the root."""
        start, at = self.random.randrange(HEAD + TAIL), self.random.randrange(1, HEAD)
        piece = gene.symbols[start : start + self.random.randint(1, 3)]
        return gene.with_head(gene.symbols[:at] + piece + gene.symbols[at:])

    def transpose_to_root(self, gene: Gene) -> Gene:
        """A copy of up to three symbols, of which the first is a function, becomes the root."""
        if not (starts := [at for at in range(HEAD) if gene.symbols[at] in ARITY]):
            return gene
        start = self.random.choice(starts)
        return gene.with_head(gene.symbols[start : start + self.random.randint(1, 3)] + gene.symbols)
