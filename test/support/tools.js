import { spawnSync } from "node:child_process";

/** Runs a program that the interop suite needs, and gives its output. A missing one is a failure. */
export function run(command, args, options) {
  const { error, status, stdout, stderr } = spawnSync(command, args, {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    ...options,
  });
  if (error)
    throw new Error(`${command} did not run. .ci/run lists the packages to install`, {
      cause: error,
    });
  if (status !== 0)
    throw new Error(`${command} ended with ${status}:\n${stderr}${stdout}`.slice(0, 4000));
  return stdout;
}
