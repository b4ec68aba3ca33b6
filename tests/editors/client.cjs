// Runs the parts of an exported extension's script that need no editor, after each of some edits.
const fs = require("node:fs");
const vm = require("node:vm");

const { script, sessions } = JSON.parse(fs.readFileSync(0, "utf8"));
const names = "{ Colours, LANGUAGE, Relexer, TABLES, findEntries, findFolds }";
const load = vm.compileFunction(`${script}\nreturn ${names};`, ["require", "exports"]);
const { Colours, LANGUAGE, Relexer, TABLES, findEntries, findFolds } = load(() => ({}), {});
const colours = new Colours(LANGUAGE);

function look(relexer) {
  const text = relexer.rope.read(0, relexer.rope.length);
  function positionAt(offset) {
    const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
    return { line: lines.length - 1, character: lines.at(-1).length };
  }
  const outlined = (entries) =>
    entries.map(({ start, end, nameStart, nameEnd, children }) => [
      [start, end, nameStart, nameEnd].map(positionAt),
      outlined(children),
    ]);
  const middle = text.length >> 1;
  return {
    colours: [...colours.between(relexer, 0, Infinity, positionAt)],
    secondHalf: [...colours.between(relexer, middle, text.length, positionAt)],
    folds: findFolds(relexer, LANGUAGE.mostFolds),
    outline: outlined(findEntries(relexer, LANGUAGE.mostSymbols)),
  };
}

const results = sessions.map(({ text, edits }) => {
  const relexer = new Relexer(TABLES, text);
  return [look(relexer), ...edits.map((edit) => (relexer.edit(...edit), look(relexer)))];
});
process.stdout.write(JSON.stringify({ language: LANGUAGE, results }));
