"""Run by the judging interpreter: a line of JSON for each file named on stdin."""

import ast
import io
import json
import sys
import tokenize
import warnings

warnings.simplefilter("ignore")
for path in sys.stdin.read().splitlines():
    try:
        with tokenize.open(path) as file:
            text = file.read()
        ast.parse(text)
        found = tokenize.generate_tokens(io.StringIO(text).readline)
        tokens = [(tokenize.tok_name[token.type], token.string, token.start[0]) for token in found]
    except (SyntaxError, ValueError, tokenize.TokenError):
        text = tokens = None
    print(json.dumps([path, text, tokens]))
