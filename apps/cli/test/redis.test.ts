import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, cpSync } from "node:fs";
import { connect, createServer } from "node:net";
import path from "node:path";
import { createServer as createTlsServer } from "node:tls";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { closedPort, startRedis, until } from "../../../packages/batch/test/redis-server.js";
import { provideProgram } from "../../../tooling/build/src/programs.js";
import { folder, ROOT, read, start, swaptions, tenor, write } from "./tenor.js";

const OPENSSL = provideProgram("openssl");
const MARKET = "--model examples/models/gaussian-hjm.json --curve examples/treasury-par-yields.csv";
const PRICE = `price book.csv ${MARKET} --format csv`;
const SECRET = "s3cret/word";
let local: string;

beforeAll(() => {
  write("book.csv", swaptions(60_000));
  local = tenor(PRICE).stdout;
  expect(local.split("\n").length).toBe(60_002);
});

async function worker(url, options?) {
  const run = start(`worker --redis ${url} --workers 1`, options);
  await until(() => run.stderr.includes("ready"));
  return run;
}

async function expectLocalResult(run, redis) {
  const { status, stdout, stderr } = await run.ended;
  expect([status, stdout === local], stderr).toEqual([0, true]);
  expect(await redis.client.keys("*")).toEqual([]);
}

test("a book, its risk and a simulation equal the local results, and no password is shown", async () => {
  const redis = await startRedis(SECRET);
  const workers = [
    await worker(redis.url),
    await worker(`redis://127.0.0.1:${redis.port}`, { env: { TENOR_REDIS_PASSWORD: SECRET } }),
  ];
  const client = start(`${PRICE} --redis ${redis.url}`);
  await expectLocalResult(client, redis);
  for (const call of [
    `risk examples/hedged-book.csv ${MARKET} --format json`,
    "price examples/requests.json --method monte-carlo --paths 1000000 --format json",
  ]) {
    const [{ status, stdout }, here] = [await start(`${call} --redis ${redis.url}`).ended, tenor(call)];
    expect([status, stdout]).toEqual([here.status, expect.stringMatching(/"(valueAtRisk|monte-carlo)"/)]);
    expect(stdout).toBe(here.stdout);
  }
  for (const { child } of workers) child.kill("SIGINT");
  for (const { ended } of workers) expect((await ended).signal).toBe("SIGINT");
  expect(await redis.client.keys("*")).toEqual([]);
  expect([client, ...workers].map(({ stderr }) => stderr).join()).not.toContain("s3cret");
});

test("a worker killed in the middle of a chunk loses no row", async () => {
  const redis = await startRedis();
  const doomed = await worker(redis.url);
  const client = start(`${PRICE} --redis ${redis.url} --wait 90`);
  // It is killed only if, once frozen, it is seen to hold a chunk.
  await until(async () => {
    if ((await redis.ledger("done")).length < 3) return false;
    doomed.child.kill("SIGSTOP");
    return (await redis.ledger("tries")).length > 1 || !doomed.child.kill("SIGCONT");
  });
  doomed.child.kill("SIGKILL");
  await worker(redis.url);
  await expectLocalResult(client, redis);
});

test.each(["with", "without"])("a restart of Redis %s its data loses no row", async (kept) => {
  const redis = await startRedis();
  await worker(redis.url);
  const client = start(`${PRICE} --redis ${redis.url} --wait 90`);
  await until(async () => (await redis.ledger("done")).length >= 5);
  if (kept === "with") await redis.client.save();
  await redis.kill();
  await until(() => client.stderr.includes("lost Redis"));
  await redis.start();
  await expectLocalResult(client, redis);
});

test.each(["SIGKILL", "SIGINT"])(
  "a client started again after %s has no finished chunk priced again",
  async (signal) => {
    const redis = await startRedis();
    await worker(redis.url);
    const first = start(`${PRICE} --redis ${redis.url}`);
    await until(async () => (await redis.ledger("done")).length >= 10);
    first.child.kill(signal);
    expect((await first.ended).signal).toBe(signal);
    const finished = await redis.ledger("done");
    const lives = await Promise.all((await redis.client.keys("*")).map((key) => redis.client.ttl(key)));
    expect(lives).not.toContain(-1);
    let commands = "";
    const monitor = connect(redis.port, "127.0.0.1").on("error", () => {});
    onTestFinished(() => void monitor.destroy());
    monitor.on("data", (text) => {
      commands += text;
    });
    monitor.write("MONITOR\r\n");
    await until(() => commands !== "");
    const second = start(`${PRICE} --redis ${redis.url}`);
    await expectLocalResult(second, redis);
    const taken = new Set([...commands.matchAll(/"HINCRBY" "\S+" "tries:(\w+)"/g)].map(([, digest]) => digest));
    expect([taken.size > 0, finished.filter((digest) => taken.has(digest))]).toEqual([true, []]);
    expect(Number(/held the results of (\d+)/.exec(second.stderr)[1])).toBeGreaterThanOrEqual(finished.length);
  },
);

async function expectRefusal(call, message) {
  const { status, stdout, stderr } = await start(call).ended;
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(new RegExp(`(^|\\n)tenor: [^\\n]*${message}[^\\n]*\\n$`));
  expect(stderr).not.toContain("s3cret");
}

test("no worker, a wrong password and a missing one are each one line", async () => {
  const redis = await startRedis(SECRET);
  const place = `127.0.0.1:${redis.port}`;
  await Promise.all([
    expectRefusal(`${PRICE} --redis ${redis.url} --wait 1`, "no worker .*tenor worker --redis"),
    expectRefusal(`${PRICE} --redis redis://:s3cret2@${place}`, "refused the user name or password"),
    expectRefusal(`worker --redis redis://:s3cret2@${place}`, "refused the user name or password"),
    expectRefusal(`${PRICE} --redis redis://${place}`, "needs a password"),
    expectRefusal(`${PRICE} --redis ${redis.url}/99`, "DB index"),
    expectRefusal(`${PRICE} --redis redis://:${SECRET}@${place}`, "percent-encoded"),
    expectRefusal(`${PRICE} --rdis=${redis.url}`, "unknown option"),
  ]);
  expect(await redis.client.keys("*")).toEqual([]);
});

test("no Redis, or a server that says nothing, is one line", async () => {
  const url = `redis://:s3cret@127.0.0.1:${await closedPort()}`;
  const silent = createServer((socket) => socket.on("error", () => {}).resume()).listen(0, "127.0.0.1");
  onTestFinished(() => void silent.close());
  await once(silent, "listening");
  await Promise.all([
    expectRefusal(`${PRICE} --redis ${url}`, "refused the connection"),
    expectRefusal(`worker --redis ${url}`, "refused the connection"),
    expectRefusal(`${PRICE} --redis redis://127.0.0.1:${silent.address().port}`, "no answer"),
  ]);
});

test.each([
  ["Redis", "gave up after 2 s"],
  ["the only worker", "no worker"],
])("a job that loses %s for good ends with one line", async (lost, message) => {
  const redis = await startRedis();
  const { child } = await worker(redis.url);
  const refused = expectRefusal(`${PRICE} --redis ${redis.url} --wait 2 --output never.csv`, message);
  await until(async () => (await redis.ledger("done")).length > 0);
  await (lost === "Redis" ? redis.kill() : child.kill("SIGKILL"));
  await refused;
});

test("a worker of another version is named, and given no work", async () => {
  const redis = await startRedis();
  for (const part of ["bin", "dist"])
    cpSync(path.join(ROOT, "apps/cli", part), path.join(folder, "other", part), { recursive: true });
  appendFileSync(path.join(folder, "other/dist/main.cjs"), "\n// another build");
  const other = spawn(process.execPath, ["other/bin/tenor.js", "worker", "--redis", redis.url, "--workers", "1"], {
    cwd: folder,
  });
  onTestFinished(() => void other.kill("SIGKILL"));
  const version = /version (\S+)/.exec(String(await once(other.stderr, "data")))[1];
  await expectRefusal(`${PRICE} --redis ${redis.url}`, `of version ${version.replace("+", "\\+")}, and this is`);
  expect(await redis.client.keys("*")).toEqual([]);
});

const SMALL = `price examples/book.csv ${MARKET} --format csv`;

test("a user without INFO works in silence, and one without channels ends with the right that it lacks", async () => {
  const redis = await startRedis();
  await redis.client.call("ACL", "SETUSER", "desk", "on", ">pass", "~tenor:*", "&tenor:*", "+@all", "-@dangerous");
  const url = `redis://desk:pass@127.0.0.1:${redis.port}`;
  const served = await worker(url);
  const { status, stdout } = await start(`${SMALL} --redis ${url}`).ended;
  expect([status, stdout, served.stderr]).toEqual([0, tenor(SMALL).stdout, expect.stringMatching(/^ready[^\n]*\n$/)]);
  await redis.client.call("ACL", "SETUSER", "desk", "resetchannels");
  expect(await served.ended).toMatchObject({ status: 2, stderr: expect.stringContaining("give it &tenor:*") });
  await Promise.all(
    [`worker --redis ${url}`, `${SMALL} --redis ${url}`].map((call) => expectRefusal(call, "give it &tenor:")),
  );
});

test("rediss:// names its server to a proxy, and trusts a private authority when told to", async () => {
  const redis = await startRedis();
  const subject = "-subj /CN=localhost -addext subjectAltName=DNS:localhost";
  execFileSync(OPENSSL, `req -x509 -newkey rsa:2048 -nodes -days 2 -keyout key.pem -out ca.pem ${subject}`.split(" "), {
    cwd: folder,
    stdio: "ignore",
  });
  const proxy = createTlsServer({ key: read("key.pem"), cert: read("ca.pem") }, (socket) => {
    if (socket.servername !== "localhost") return socket.destroy();
    const server = connect(redis.port, "127.0.0.1").on("error", () => {});
    socket
      .on("error", () => {})
      .on("close", () => server.destroy())
      .pipe(server)
      .pipe(socket);
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void proxy.close());
  await once(proxy, "listening");
  const [url, trusting] = [
    `rediss://localhost:${proxy.address().port}`,
    { env: { NODE_EXTRA_CA_CERTS: path.join(folder, "ca.pem") } },
  ];
  await expectRefusal(`worker --redis ${url}`, "NODE_EXTRA_CA_CERTS");
  await worker(url, trusting);
  expect(await start(`${SMALL} --redis ${url}`, trusting).ended).toMatchObject({
    status: 0,
    stdout: tenor(SMALL).stdout,
  });
});
