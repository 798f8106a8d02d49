export { parseFile } from "./parse-file.ts";
export { renderToFile } from "./render-to-file.ts";
