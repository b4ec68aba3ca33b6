/**
 * Finds the token that entered a state. States hold no positions, so this walks the changes of
 * state backwards, once for all the questions.
 */

import { NO_STATE } from "../../machine/js/records.js";
/** @import { Segment, State } from "../../machine/js/records.js" */
/** @import { Place, TokenStore } from "./store.js" */

/**
 * @typedef {object} Question Which token made the current frame what it is before `place`?
 * @property {Place} place
 * @property {Place} [opener] The answer, if there is one.
 */

/**
 * @param {TokenStore} store
 * @param {Question[]} questions In ascending order.
 * @param {boolean} onlyPushes Whether a `begin` opens nothing.
 */
export function findOpeners(store, questions, onlyPushes) {
  const states = store.scanner.states.records;
  const ahead = questions.map((question) => ({
    question,
    ...question.place,
    depth: states[store.stateBefore(question.place)].depth,
  }));
  /** @type {typeof ahead} Deepest last. */
  const waiting = [];
  const deepest = () => waiting.at(-1)?.depth ?? -1;

  for (let segment = store.segments.length - 1; segment >= 0; segment--) {
    if (!ahead.length && !waiting.length) break;
    const summary = store.summaries[segment];
    const mayAnswer = (summary.shallowestEntry ?? 0) <= deepest();
    if (!mayAnswer && ahead.at(-1)?.segment !== segment) continue;
    const entries = stateEntries(store.segments[segment], states);
    summary.shallowestEntry = entries.reduce((least, e) => Math.min(least, e.changed), Infinity);
    entries.reverse().push({ token: -1, changed: Infinity, pushed: Infinity });
    for (const { token, changed, pushed } of entries) {
      let arrived = ahead.length;
      while (ahead[arrived - 1]?.segment === segment && ahead[arrived - 1].token > token) arrived--;
      for (const each of ahead.splice(arrived).sort((a, b) => a.depth - b.depth)) {
        waiting.push(each);
      }
      for (; deepest() >= (onlyPushes ? pushed : changed); waiting.pop()) {
        waiting[waiting.length - 1].question.opener = { segment, token };
      }
    }
  }
}

/**
 * Each token that enters a state, with the least depths that it changes and that it pushes.
 * @param {Segment} segment
 * @param {State[]} states
 */
function stateEntries({ state, notes }, states) {
  /** @param {State} state */
  const under = ({ below, outer }) => states[below === NO_STATE ? outer : below];
  const entries = [];
  let after = states[state];
  for (let at = 0; at < notes.length; at += 3) {
    let was = after;
    let now = (after = states[notes[at + 1]]);
    while (was.depth !== now.depth || was.below !== now.below || was.outer !== now.outer) {
      if (was.depth >= now.depth) was = under(was);
      else now = under(now);
    }
    const pushed = after.depth > now.depth ? now.depth + 1 : Infinity;
    const changed = was.mode !== now.mode || was.delimiter !== now.delimiter ? now.depth : pushed;
    if (changed !== Infinity) entries.push({ token: notes[at], changed, pushed });
  }
  return entries;
}
