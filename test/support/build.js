import { execSync } from "node:child_process";

/** Some tests use the package as it is published, so it is built once before they run. */
export function setup() {
  execSync("npm run --silent build", { stdio: "inherit" });
}
