// What one chunk costs Redis and the client, and so how many threads they can keep busy.
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { openDesk, TENOR } from "../command.js";
import { duration, reportFigure } from "../report.js";
import { FLAT_CURVE, hullWhite } from "../requests.js";
import { bookText, swaptions, VALUATION_DATE } from "../swaption-book.js";

const TRADES: number = 200_000;

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

function ready(child: ChildProcess, remedy: string): Promise<void> {
  return new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr])
      stream?.on("data", (text) => /ready (to|for)/i.test(text) && resolve());
    for (const event of ["error", "exit"]) child.on(event, () => reject(new Error(remedy)));
  });
}

function statistics(port: number): { cpu: number; chunks: number; bytes: number } {
  const info = execFileSync("redis-cli", ["-h", "127.0.0.1", "-p", `${port}`, "info", "all"], { encoding: "utf8" });
  const read = (name: string): number => Number(new RegExp(`^${name}([\\d.]+)`, "m").exec(info)?.[1] ?? 0);
  return {
    cpu: read("used_cpu_sys:") + read("used_cpu_user:"),
    // A worker keeps each result with one such call.
    chunks: read("cmdstat_hsetnx:calls="),
    bytes: read("total_net_input_bytes:") + read("total_net_output_bytes:"),
  };
}

export async function run(): Promise<void> {
  const [desk, port] = [openDesk(), await freePort()];
  const url = `redis://127.0.0.1:${port}`;
  const children = [spawn("redis-server", ["--port", `${port}`, "--bind", "127.0.0.1", "--save", ""])];
  try {
    await ready(children[0], "Redis did not run: apt-get install redis-server");
    children.push(spawn(process.execPath, [TENOR, "worker", "--redis", url, "--workers", "1"]));
    await ready(children[1], "the worker did not start");
    const [model, curve] = [
      desk.file("model.json", JSON.stringify(hullWhite(1))),
      desk.file("curve.json", JSON.stringify(FLAT_CURVE)),
    ];
    const cpuOf = (trades: number, ...flags: readonly string[]): number => {
      const book = desk.file("book.csv", bookText(swaptions(trades)));
      const output = desk.file("prices.csv", "");
      const market = ["--model", model, "--curve", curve, "--date", VALUATION_DATE];
      return desk.usage([TENOR, "price", book, ...market, "--output", output, ...flags]).cpuSeconds;
    };
    const startUp = cpuOf(1, "--redis", url);
    const before = statistics(port);
    const client = cpuOf(TRADES, "--redis", url) - startUp;
    const after = statistics(port);
    const chunks = after.chunks - before.chunks;
    const pricing = (cpuOf(TRADES, "--workers", "1") - cpuOf(1)) / chunks;
    reportFigure(
      `a chunk of ${Math.round(TRADES / chunks)} Hull–White swaptions`,
      duration(pricing),
      "of CPU time to price",
    );
    reportFigure("its traffic, in and out of Redis", `${((after.bytes - before.bytes) / chunks / 1000).toFixed(0)} kB`);
    for (const [name, seconds] of [
      ["Redis", after.cpu - before.cpu],
      ["the client", client],
    ] as const) {
      const feeds = (task: number): number => Math.floor((task * chunks) / seconds);
      reportFigure(
        `its cost to ${name}`,
        duration(seconds / chunks),
        `feeds ${feeds(pricing)} threads on these, ${feeds(0.11)} on tasks of 0.11 s`,
      );
    }
  } finally {
    for (const child of children) child.kill("SIGKILL");
    desk.close();
  }
}
