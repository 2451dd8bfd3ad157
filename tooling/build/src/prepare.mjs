// npm runs this when it installs the repository from git, where nothing is built yet. Under pnpm the build is a step of
// its own, so there is nothing to do. It is plain JavaScript because no compiler can be counted on at this point.
import { execSync } from "node:child_process";

const calledByPnpm = /pnpm/.test(process.env.npm_execpath?.split(/[\\/]/).at(-1) ?? "");

if (!calledByPnpm && !process.env.TENOR_PREPARING) {
  // CI lets pnpm replace the node_modules that npm has made, without asking. A global install must not reach npx.
  const env = { ...process.env, TENOR_PREPARING: "1", CI: "true", npm_config_global: "false" };
  for (const command of ["install --frozen-lockfile --prod=false", "build:cli"])
    execSync(`npx --yes pnpm@10 ${command}`, { env, stdio: "inherit" });
}
