"""Prime factors of whole numbers, on which a congruential generator's period depends."""

import math
from collections import Counter

from variatelab.base.errors import ArgumentError

# With these bases the test of Miller and Rabin is certain below 3e24, and all but certain above.
_BASES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41)
_MOST_STEPS = 2**19  # about a second, and ample for any number up to 2**64


def prime_factors(n: int) -> Counter[int]:
    """Return each prime factor with its power.

    Examples
    --------
    >>> sorted(prime_factors(87653))
    [23, 37, 103]
    """
    factors: Counter[int] = Counter()
    for small in range(2, 200):  # what is left is larger than every base
        while n % small == 0:
            factors[small] += 1
            n //= small
    waiting = [n] if n > 1 else []
    while waiting:
        if _is_prime(part := waiting.pop()):
            factors[part] += 1
        else:
            divisor = _divisor(part)
            waiting += [divisor, part // divisor]
    return factors


def _is_prime(n: int) -> bool:
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    for base in _BASES:
        power = pow(base, (n - 1) >> twos, n)
        if power != 1 and all(pow(power, 2**k, n) != n - 1 for k in range(twos)):
            return False
    return True


def _divisor(n: int) -> int:
    """Split a composite number by the rho method of Pollard (1975)."""
    if math.isqrt(n) ** 2 == n:
        return math.isqrt(n)
    slow = fast = shift = 1
    for _ in range(_MOST_STEPS):
        slow, fast = (slow * slow + shift) % n, ((fast * fast + shift) ** 2 + shift) % n
        common = math.gcd(slow - fast, n)
        if common == n:
            slow, fast, shift = 1, 1, shift + 1
        elif common > 1:
            return common
    raise ArgumentError(
        f"The period depends on the prime factors of {n:,}, which are too hard to find."
    )
