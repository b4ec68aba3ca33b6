/** The instruction set. Values are integers on a stack, and jumps only go forwards. */

// A *text* is a part, or the current state's delimiter, or below that a scratch text, at first empty.
export const DELIMITER = -1;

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
  INTEGER: 12, // push the value of the digits that start text a

  NOT: 13, // pop x; push x == 0
  ADD: 14, // pop y, then x; push x + y
  SUBTRACT: 15, // ... x - y
  EQUAL: 16, // ... x == y
  LESS: 17, // ... x < y
  GREATER: 18, // ... x > y
  AND: 19, // ... x != 0 and y != 0
  OR: 20, // ... x != 0 or y != 0

  COPY: 21, // part a becomes the same span as part b
  SPLIT: 22, // cut part a after its longest front that row c accepts; the rest becomes part b
  TRIM: 23, // take a symbols off the end of the token's text

  STYLE: 24, // give part a the role b and the name c; 0 leaves one as it is
  REPORT: 25, // add report a to the token
  STORE: 26, // pop x into variable a
  BEGIN: 27, // pop a mode; it replaces the current one
  PUSH: 28, // pop a mode; enter it, with text a as its delimiter
  POP: 29, // go back to the mode before the last PUSH
  QUEUE: 30, // pop a mode; add it to the queue, with text a as its delimiter
  DEQUEUE: 31, // enter all the modes in the queue, the earliest last
  KEEP: 32, // pop x; keep x characters of the text, and forget any BACK so far
  BACK: 33, // pop x; give back x more characters
  MORE: 34, // make no token: the text starts the next one
  INDENT: 35, // compare the indentation of the token's last line with the open blocks
  LOWER: 36, // scratch text a becomes part b in lower case
  PREFIX: 37, // scratch text a becomes the character b, then text c
});

/** @typedef {{ op: number, a: number, b: number, c: number, d: number }} Instruction */
