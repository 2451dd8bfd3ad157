"""Prices swaptions from Python through one Tenor process, which answers each line of JSON as it comes."""

import json
import os
import shlex
import subprocess

EXAMPLES = os.path.dirname(os.path.abspath(__file__))
TENOR = shlex.split(os.environ["TENOR"]) if "TENOR" in os.environ else ["node", f"{EXAMPLES}/../apps/cli/bin/tenor.js"]


class Tenor:
    """A running `tenor price`. Its flags, such as --market, fill in what each request leaves out."""

    def __init__(self, *flags):
        command = [*TENOR, "price", "-", "--format", "jsonl", *flags]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8")

    def price(self, request):
        print(json.dumps(request), file=self.process.stdin, flush=True)
        line = self.process.stdout.readline()
        if not line:
            raise RuntimeError("Tenor has stopped; its reason is on standard error")
        result = json.loads(line)
        if "failure" in result:
            raise ValueError(result["failure"]["message"])
        return result

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.stdin.close()
        self.process.wait()


if __name__ == "__main__":
    with Tenor("--market", f"{EXAMPLES}/market.csv") as tenor:
        swaption = {"type": "swaption", "index": "SOFR", "side": "payer", "expiry": "5y", "tenor": "5y"}
        forward = tenor.price({"instrument": {**swaption, "fixedRate": "atm"}})["details"]["forwardRate"]
        for offset in (-0.01, 0, 0.01):
            result = tenor.price({"instrument": {**swaption, "fixedRate": forward + offset}})
            print(f"{offset:+.0%} {result['price']:.6f} {1e4 * result['details']['normalVolatility']:.1f} bp")
