import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { Redis } from "ioredis";
import { onTestFinished, vi } from "vitest";
import { provideProgram } from "../../../tooling/build/src/programs.js";

const REDIS_SERVER = provideProgram("redis-server");

export const until = (condition) => vi.waitUntil(condition, { timeout: 90_000, interval: 20 });

/** A loopback port that was free a moment ago. */
export async function closedPort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** A real Redis of the test's own, which ends with the test. */
export async function startRedis(password?) {
  const [port, folder] = [await closedPort(), mkdtempSync(path.join(tmpdir(), "tenor-redis-"))];
  const flags = [
    "--port",
    `${port}`,
    "--bind",
    "127.0.0.1",
    "--dir",
    folder,
    "--save",
    "",
    "--requirepass",
    password ?? "",
  ];
  let server: ChildProcess;
  const start = async () => {
    server = spawn(REDIS_SERVER, flags);
    let log = "";
    server.stdout.on("data", (text) => {
      log += text;
    });
    await until(() => log.includes("Ready to accept") || server.exitCode !== null);
    if (server.exitCode !== null) throw new Error(log);
  };
  const kill = async () => {
    if (server.kill("SIGKILL")) await once(server, "exit");
  };
  await start();
  const client = new Redis({ host: "127.0.0.1", port, password, maxRetriesPerRequest: null }).on("error", () => {});
  onTestFinished(async () => {
    client.disconnect();
    await kill();
    rmSync(folder, { recursive: true });
  });
  /** The digests under one heading of the ledgers: `task`, `tries` or `done`. */
  const ledger = async (heading) => {
    const fields = await Promise.all((await client.keys("tenor:ledger:*")).map((key) => client.hkeys(key)));
    return fields.flat().flatMap((field) => (field.startsWith(`${heading}:`) ? field.slice(heading.length + 1) : []));
  };
  const url = `redis://${password ? `:${encodeURIComponent(password)}@` : ""}127.0.0.1:${port}`;
  return { url, port, client, start, kill, ledger };
}
