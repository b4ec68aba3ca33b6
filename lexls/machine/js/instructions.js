/** The instruction set. Values are integers on a stack, and jumps only go forwards. */

export const DELIMITER = -1; // in place of a part: the current state's delimiter

export const Op = Object.freeze({
  STOP: 0, // end the program
  GUARD: 1, // pop x; if it is 0, end the program: the rule does not match
  SKIP: 2, // skip a instructions
  SKIP_UNLESS: 3, // pop x; if it is 0, skip a instructions

  NUMBER: 4, // push a
  MODE: 5, // push the mode a
  LOAD: 6, // push variable a
  CURRENT_MODE: 7, // push the current mode
  NESTING: 8, // push how many modes the current grammar has pushed
  LENGTH: 9, // push how many characters text a has
  SAME: 10, // push whether texts a and b are equal
  MATCHES: 11, // push whether the automaton at row b accepts part a

  NOT: 12, // pop x; push x == 0
  ADD: 13, // pop y, then x; push x + y
  SUBTRACT: 14, // ... x - y
  EQUAL: 15, // ... x == y
  LESS: 16, // ... x < y
  GREATER: 17, // ... x > y
  AND: 18, // ... x != 0 and y != 0
  OR: 19, // ... x != 0 or y != 0

  COPY: 20, // part a becomes the same span as part b
  SPLIT: 21, // cut part a after its longest front that row c accepts; the rest becomes part b
  TRIM: 22, // take a symbols off the end of the token's text

  STYLE: 23, // give part a the role b and the name c; 0 leaves one as it is
  REPORT: 24, // add report a to the token
  STORE: 25, // pop x into variable a
  BEGIN: 26, // pop a mode; it replaces the current one
  PUSH: 27, // pop a mode; enter it, with text a as its delimiter
  POP: 28, // go back to the mode before the last PUSH
  KEEP: 29, // pop x; keep x characters of the text, and forget any BACK so far
  BACK: 30, // pop x; give back x more characters
  MORE: 31, // make no token: the text starts the next one
  INDENT: 32, // compare the indentation of the token's last line with the open blocks
});

/** @typedef {{ op: number, a: number, b: number, c: number, d: number }} Instruction */
