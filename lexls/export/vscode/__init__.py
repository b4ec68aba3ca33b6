"""Writes a VS Code extension for one language, without Node.

Colours and errors come from the server, by way of the small client in `client/`. VS Code matches
brackets by a TextMate grammar alone, so the extension has one that knows strings and comments:
`effects` says what each rule means to it, `patterns` finds where the rule wins, and `textmate`
nests the results. `package` zips it all.
"""
