export { addFetchFlags, FETCH_FLAGS, readFetchFlags } from "./download.ts";
