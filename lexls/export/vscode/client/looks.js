/** @import { Language, Look } from "./language.js" */

/**
 * Gives a function from any role to its look.
 * @type {(language: Language) => (role: string) => Look}
 */
export function lookFinder(language) {
  const looks = new Map(language.looks);
  /** @type {(role: string) => Look} */
  function lookOf(role) {
    let look = looks.get(role);
    if (!look) {
      look = lookOf(role.slice(0, Math.max(0, role.lastIndexOf("."))) || "text");
      looks.set(role, look);
    }
    return look;
  }
  return lookOf;
}
