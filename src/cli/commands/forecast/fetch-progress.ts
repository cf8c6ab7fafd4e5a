export { withProgress } from "./download.ts";
