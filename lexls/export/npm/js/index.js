export { name, open, scan } from "./lexer.js";
