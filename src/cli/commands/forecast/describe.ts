export { describeSize, describeSpan } from "./common.ts";
