export { renderToFile } from "./render-to-file.ts";
