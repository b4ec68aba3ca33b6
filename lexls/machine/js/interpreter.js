/** Runs a program on one match. Nothing changes until the scanner carries out its `Effect`. */

import { TOKEN_TEXT } from "./effect.js";
import { DELIMITER, Op } from "./instructions.js";
import { NO_STATE } from "./records.js";
import { INTEGER_DIGITS, LARGEST_VALUE, QUEUE_FULL, QUEUE_LENGTH } from "./tables.js";
import { TOO_DEEP, UNMATCHED_POP } from "./tables.js";
/** @import { Effect } from "./effect.js" */
/** @import { Instruction } from "./instructions.js" */
/** @import { States } from "./state.js" */
/** @import { Submatcher } from "./submatch.js" */
/** @import { Tables } from "./tables.js" */

/** @type {Record<number, (x: number, y: number) => number>} */
const ARITHMETIC = {
  [Op.ADD]: (x, y) => x + y,
  [Op.SUBTRACT]: (x, y) => x - y,
  [Op.EQUAL]: (x, y) => +(x === y),
  [Op.LESS]: (x, y) => +(x < y),
  [Op.GREATER]: (x, y) => +(x > y),
  [Op.AND]: (x, y) => +(x !== 0 && y !== 0),
  [Op.OR]: (x, y) => +(x !== 0 || y !== 0),
};

export class Interpreter {
  #tables;
  #states;
  #submatcher;
  /** @type {number[]} */
  #stack = [];

  /**
   * @param {Tables} tables
   * @param {States} states
   * @param {Submatcher} submatcher
   */
  constructor(tables, states, submatcher) {
    this.#tables = tables;
    this.#states = states;
    this.#submatcher = submatcher;
  }

  /**
   * Returns false if a guard fails.
   * @param {number} counter
   * @param {Effect} effect
   */
  run(counter, effect) {
    for (;;) {
      const instruction = this.#tables.code[counter++];
      const { op } = instruction;
      if (op >= Op.STYLE) this.#act(instruction, effect);
      else if (op >= Op.COPY) this.#divide(instruction, effect);
      else if (op >= Op.NUMBER) this.#stack.push(this.#value(instruction, effect));
      else if (op === Op.STOP) return true;
      else if (op === Op.SKIP || !this.#pop()) {
        if (op === Op.GUARD) return false;
        counter += instruction.a;
      }
    }
  }

  #pop() {
    return /** @type {number} */ (this.#stack.pop());
  }

  /** @type {(instruction: Instruction, effect: Effect) => number} */
  #value({ op, a, b }, effect) {
    switch (op) {
      case Op.NUMBER:
      case Op.MODE:
        return a;
      case Op.LOAD:
        return this.#states.variables.records[effect.state.variables][a];
      case Op.CURRENT_MODE:
        return effect.state.mode;
      case Op.NESTING:
        return this.#states.nesting(effect.state);
      case Op.LENGTH:
        return this.#length(a, effect);
      case Op.SAME:
        if (this.#length(a, effect) !== this.#length(b, effect)) return 0;
        return +(this.#text(a, effect) === this.#text(b, effect));
      case Op.MATCHES: {
        const { start, end } = this.#span(a, effect);
        return +(this.#submatcher.cut(b, 0, start, end) === end);
      }
      case Op.INTEGER:
        return leadingInteger(this.#states, this.#text(a, effect));
      case Op.NOT:
        return +!this.#pop();
    }
    const y = this.#pop();
    return ARITHMETIC[op](this.#pop(), y);
  }

  /** @type {(instruction: Instruction, effect: Effect) => void} */
  #divide({ op, a, b, c, d }, effect) {
    if (op === Op.TRIM) {
      const { start, end } = effect.part(TOKEN_TEXT);
      effect.parts[TOKEN_TEXT] = { start, end: Math.max(start, end - a) };
      return;
    }
    effect.readsText = true;
    if (op === Op.COPY) {
      effect.parts[a] = effect.part(b);
    } else {
      const { start, end } = effect.part(a);
      const cut = Math.max(start, this.#submatcher.cut(c, d, start, end));
      effect.parts[a] = { start, end: cut };
      effect.parts[b] = { start: cut, end };
    }
  }

  /** @type {(instruction: Instruction, effect: Effect) => void} */
  #act({ op, a, b, c }, effect) {
    const states = this.#states;
    const { state, styles } = effect;
    switch (op) {
      case Op.STYLE:
        styles[a] = { role: b || (styles[a]?.role ?? 0), name: c || (styles[a]?.name ?? 0) };
        break;
      case Op.REPORT:
        effect.reports.push(a);
        break;
      case Op.STORE: {
        const values = [...states.variables.records[state.variables]];
        values[a] = Math.max(-LARGEST_VALUE, Math.min(this.#pop(), LARGEST_VALUE));
        effect.state = { ...state, variables: states.variables.number(values) };
        break;
      }
      case Op.BEGIN:
        effect.state = { ...state, mode: this.#pop() };
        break;
      case Op.PUSH:
        this.#push(this.#pop(), this.#text(a, effect), effect);
        break;
      case Op.POP:
        if (state.below === NO_STATE) effect.reports.push(UNMATCHED_POP);
        else effect.state = states.popped(state);
        break;
      case Op.QUEUE: {
        const mode = this.#pop();
        if (states.queueLength(state) >= QUEUE_LENGTH) effect.reports.push(QUEUE_FULL);
        else effect.state = states.queued(state, mode, this.#text(a, effect));
        break;
      }
      case Op.DEQUEUE:
        effect.state = { ...state, queue: NO_STATE };
        for (let frame = state.queue; frame !== NO_STATE; frame = states.records[frame].below) {
          this.#push(states.records[frame].mode, states.records[frame].delimiter, effect);
        }
        break;
      case Op.KEEP:
        effect.keep = this.#pop();
        effect.back = 0;
        break;
      case Op.BACK:
        effect.back += Math.max(0, this.#pop());
        break;
      case Op.MORE:
        effect.more = true;
        break;
      case Op.INDENT:
        effect.indent = true;
        break;
      case Op.LOWER: {
        const { start, end } = this.#span(b, effect);
        (effect.scratch ??= new Map()).set(a, this.#submatcher.text(start, end, true));
        break;
      }
      case Op.PREFIX:
        (effect.scratch ??= new Map()).set(a, states.prefixed(b, this.#text(c, effect)));
    }
  }

  /** @type {(mode: number, delimiter: number, effect: Effect) => void} */
  #push(mode, delimiter, effect) {
    if (effect.state.depth >= this.#tables.settings.stackDepth) effect.reports.push(TOO_DEEP);
    else effect.state = this.#states.pushed(effect.state, mode, delimiter);
  }

  /** @type {(part: number, effect: Effect) => { start: number, end: number }} */
  #span(part, effect) {
    effect.readsText = true;
    return effect.characters(part);
  }

  /** @type {(text: number, effect: Effect) => number} */
  #length(text, effect) {
    if (text < TOKEN_TEXT) return this.#states.texts.records[this.#text(text, effect)].length;
    const { start, end } = this.#span(text, effect);
    return end - start;
  }

  /** @type {(text: number, effect: Effect) => number} */
  #text(text, effect) {
    if (text === DELIMITER) return effect.state.delimiter;
    if (text < DELIMITER) return effect.scratch?.get(text) ?? 0;
    const { start, end } = this.#span(text, effect);
    return this.#submatcher.text(start, end);
  }
}

/** @type {(states: States, text: number) => number} */
function leadingInteger(states, text) {
  let value = 0;
  for (let count = 0; count < INTEGER_DIGITS; count++) {
    const { first, rest } = states.texts.records[text];
    const digit = first - "0".charCodeAt(0);
    if (digit < 0 || digit > 9) break;
    [value, text] = [10 * value + digit, rest];
  }
  return value;
}
