"""The choices that a generator of events makes: from a seed, or by Hypothesis so that it can shrink them."""

from hypothesis import strategies as st


class Draws:
    def maybe(self, chance, **cells):
        return cells if self.happens(chance) else {}


class SeededDraws(Draws):
    """Tests pin seeds, so each method must keep making the same calls on `random`."""

    def __init__(self, random):
        self._random = random
        self.integer, self.choice, self.sample = random.randint, random.choice, random.sample

    def happens(self, chance):
        return self._random.random() < chance

    def weighted(self, options, weights):
        return self._random.choices(options, weights)[0]

    def price(self, low=4, high=14):
        return self.choice([self.integer(low, high), round(self._random.uniform(low, high), 2)])


class ShrinkingDraws(Draws):
    """Shrinks toward absent terms, first options and small whole numbers."""

    def __init__(self, draw):
        self._draw = draw

    def choice(self, options):
        return self._draw(st.sampled_from(options))

    def integer(self, low, high):
        return self.choice(range(low, high + 1))

    def sample(self, options, count):
        left = list(options)
        return [left.pop(self.integer(0, len(left) - 1)) for _ in range(count)]

    def happens(self, chance):
        return self.integer(1, 20) > round(20 * (1 - chance))

    def weighted(self, options, weights):
        return self.choice([one for one, weight in zip(options, weights, strict=True) for _ in range(weight)])

    def price(self, low=4, high=14):
        whole, cents = self.integer(low, high - 1), self.integer(0, 99)
        return round(whole + cents / 100, 2) if self.happens(0.5) else whole
