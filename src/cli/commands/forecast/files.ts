export { reading } from "../../io/range-reader.ts";
