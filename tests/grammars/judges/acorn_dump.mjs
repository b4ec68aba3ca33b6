// For each text of a JSON list on standard input: acorn's tokens and comments, or its complaint.
import { readFileSync } from "node:fs";

import { parse } from "acorn";

function read(text, sourceType) {
  const tokens = [];
  parse(text, {
    ecmaVersion: "latest",
    sourceType,
    allowReturnOutsideFunction: true,
    onToken: ({ start, end, type }) =>
      tokens.push([start, end, type.keyword ? "keyword" : type.label]),
    onComment: (_isBlock, _text, start, end) => tokens.push([start, end, "comment"]),
  });
  return tokens;
}

for (const text of JSON.parse(readFileSync(0, "utf8"))) {
  let answer;
  for (const sourceType of ["script", "module"]) {
    try {
      answer = read(text, sourceType);
      break;
    } catch (error) {
      answer = error.message;
    }
  }
  console.log(JSON.stringify(answer));
}
