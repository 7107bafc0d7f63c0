"""Whether reading takes linear time: how many times longer a text takes that is four times as long."""

import time
import warnings

from sterngf import Array

TITLE = "Expansion of Product_{k>=1} (1+x^k)"
TEXTS = {
    "spaces after a title": lambda size: TITLE + " " * 40 * size + ".",
    "remarks": lambda size: TITLE + "; also number of partitions" * size,
    "signatures": lambda size: TITLE + " - _N. Sloane_, Jan 01 2000" * size,
    "terms of a factor": lambda size: "+".join(f"x^{e}" for e in range(size)),
    "products in a sum": lambda size: " + ".join(["Product_{k>=1} (1+x^k)"] * (size // 10)),
}


def seconds(text):
    began = time.process_time()
    Array(text)
    return time.process_time() - began


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for name, text in TEXTS.items():
        seconds(text(20))
        print(f"{name:<22} {seconds(text(20_000)) / seconds(text(5000)):.1f}")
