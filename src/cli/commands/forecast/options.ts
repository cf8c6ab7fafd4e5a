export { readOptions } from "./common.ts";
