// npm's `prepare`: builds Floe when npm packs it or installs it from a git URL. An install of the checkout's own
// dependencies builds nothing, as `npm start` and `npm test` do that.
import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import "./check-node.mjs";

const { npm_command: command, npm_config_global: isGlobal, INIT_CWD: calledFrom = "." } = process.env;
const isCalledHere = realpathSync(calledFrom).startsWith(realpathSync("."));
if (isCalledHere && isGlobal !== "true" && command !== "pack" && command !== "publish") process.exit(0);

// Options meant for the outer install, such as --global, must not reach these.
const env = { ...process.env, npm_config_global: "false", npm_config_location: "project", npm_config_dry_run: "false" };
const steps = [...(existsSync("node_modules/vite") ? [] : ["npm ci --include=dev --ignore-scripts"]), "npm run build"];
for (const step of steps) {
  // `npm pack` prints the tarball's name on standard output, which is left to it.
  const { status } = spawnSync(step, { stdio: ["ignore", 2, 2], shell: true, env });
  if (status !== 0) process.exit(1);
}
