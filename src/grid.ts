export { GridError } from "./grid/format.ts";
export { type Grid, openGrid } from "./service/open-grid.ts";
