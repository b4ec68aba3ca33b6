// One process, so that all share a bundle and a browser. `test_browser.py` runs it.

import "./codemirror.mjs";
import "./demo.mjs";
import "./highlighters.mjs";
import "./monaco.mjs";
