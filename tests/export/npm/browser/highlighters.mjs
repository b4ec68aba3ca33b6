import assert from "node:assert/strict";
import {
  EVERY_ROLE,
  HOSTILE,
  SAMPLE,
  looksOf,
  paletteOf,
  plainRoles,
  withLibrary,
} from "./support.mjs";

const UNCOLOURED = ["text", "variable", "markup"];
const PUNCTUATION = ["punctuation", "punctuation.bracket"];
const GITHUB_COLOURS = [
  "rgb(215, 58, 73)",
  "rgb(3, 47, 98)",
  "rgb(106, 115, 125)",
  "rgb(0, 92, 197)",
];
const NASTY = `${HOSTILE}\n"${HOSTILE}" // ${HOSTILE}`;

/** `show` runs in the page, and puts a highlighted text on the stage. */
async function paletteBy(page, show, text) {
  await page.evaluate(show, text);
  await page.waitForSelector("#stage span");
  assert.equal(await page.locator("#stage img, #stage script").count(), 0);
  return paletteOf(text, await looksOf(page, "#stage"));
}

async function assertColours(page, show, colours) {
  for (const text of [SAMPLE, SAMPLE.replaceAll("\n", "\r\n")]) {
    const palette = await paletteBy(page, show, text);
    const { keyword, string, comment } = palette;
    assert.deepEqual([keyword, string, comment, palette["string.date"]], colours);
  }
  await paletteBy(page, show, NASTY);
}

async function plainInTheme(page, show, path) {
  const sheet = await page.addStyleTag({ url: `node_modules/${path}.css` });
  const palette = await paletteBy(page, show, EVERY_ROLE);
  await sheet.evaluate((element) => element.remove());
  return plainRoles(palette);
}

withLibrary("highlight.js", "strings, elements and themes", async (page) => {
  const byString = (text) => {
    const { value } = window.libraries.hljs.highlight(text, { language: "kelp" });
    document.querySelector("#stage").innerHTML = `<pre><code class="hljs">${value}</code></pre>`;
  };
  const byElement = (text) => {
    document.querySelector("#stage").innerHTML = '<pre><code class="language-KP"></code></pre>';
    document.querySelector("code").textContent = text;
    window.libraries.hljs.highlightElement(document.querySelector("code"));
  };
  await page.evaluate(() => {
    const { hljs, forHighlightjs } = window.libraries;
    hljs.registerLanguage("kelp", forHighlightjs);
  });
  for (const [theme, alsoPlain] of Object.entries({
    default: [],
    github: PUNCTUATION,
    "atom-one-dark": ["operator", ...PUNCTUATION],
  })) {
    const plain = await plainInTheme(page, byString, `highlight.js/styles/${theme}`);
    assert.deepEqual(new Set(plain), new Set([...UNCOLOURED, ...alsoPlain]), theme);
  }

  await page.addStyleTag({ url: "node_modules/highlight.js/styles/github.css" });
  await assertColours(page, byString, GITHUB_COLOURS);
  await assertColours(page, byElement, GITHUB_COLOURS);
  assert.equal((await paletteBy(page, byString, "@odd"))["string.odd"], GITHUB_COLOURS[0]);
  const guessed = await page.evaluate(() => window.libraries.hljs.highlightAuto("let").language);
  assert.equal(guessed, undefined);
});

withLibrary("Prism", "strings, elements, tokens and themes", async (page) => {
  const byString = (text) => {
    const { Prism } = window.libraries;
    const html = Prism.highlight(text, Prism.languages.kelp, "kelp");
    document.querySelector("#stage").innerHTML = `<pre class="language-kelp">${html}</pre>`;
  };
  const byElement = (text) => {
    document.querySelector("#stage").innerHTML = '<pre><code class="language-kp"></code></pre>';
    document.querySelector("code").textContent = text;
    window.libraries.Prism.highlightElement(document.querySelector("code"));
  };
  await page.evaluate(() => window.libraries.forPrism(window.libraries.Prism));
  for (const [theme, alsoPlain] of Object.entries({
    prism: [],
    "prism-tomorrow": PUNCTUATION,
    "prism-okaidia": ["parameter", "operator", "markup.link", ...PUNCTUATION],
  })) {
    const plain = await plainInTheme(page, byString, `prismjs/themes/${theme}`);
    assert.deepEqual(new Set(plain), new Set([...UNCOLOURED, ...alsoPlain]), theme);
  }

  await page.addStyleTag({ url: "node_modules/prismjs/themes/prism.css" });
  const colours = ["rgb(0, 119, 170)", "rgb(102, 153, 0)", "rgb(112, 128, 144)", "rgb(153, 0, 85)"];
  await assertColours(page, byString, colours);
  await assertColours(page, byElement, colours);

  const [direct, inside, other] = await page.evaluate(() => {
    const { Prism } = window.libraries;
    const outer = Prism.languages.extend("css", {
      rule: { pattern: /<.*>/, inside: Prism.languages.kelp },
    });
    const parts = (tokens) => tokens.map((t) => (t.type ? [t.type, t.alias, t.content] : t));
    return [
      parts(Prism.tokenize('a "b\n@odd', Prism.languages.kelp)),
      parts(Prism.tokenize("<if>", outer)[0].content),
      Prism.tokenize("var", Prism.languages.javascript)[0].type,
    ];
  });
  assert.deepEqual(direct, ["a ", ["string", [], '"b'], "\n", ["keyword", ["odd"], "@odd"]]);
  assert.deepEqual(inside[1], ["keyword", [], "if"]);
  assert.equal(other, "keyword");
});

withLibrary("Prism", "prism-react-renderer, as in Docusaurus", async (page) => {
  await page.evaluate(() => window.libraries.forPrism(window.libraries.renderer.Prism));
  const show = (code) => {
    const { Highlight, themes } = window.libraries.renderer;
    const { createElement } = window.libraries.React;
    const lines = ({ tokens, getTokenProps }) =>
      tokens
        .flat()
        .map((token, key) => createElement("span", { key, ...getTokenProps({ token }) }));
    const stage = document.querySelector("#stage");
    stage.replaceChildren(document.createElement("pre"));
    const properties = { code, language: "kelp", theme: themes.github };
    window.libraries.ReactDOM.createRoot(stage.firstChild).render(
      createElement(Highlight, properties, lines),
    );
  };
  const colours = ["rgb(0, 0, 159)", "rgb(227, 17, 108)", "rgb(153, 153, 136) italic"];
  await assertColours(page, show, [...colours, "rgb(54, 172, 170)"]);
});

for (const engine of ["javascript", "oniguruma"]) {
  withLibrary("Shiki", `the ${engine} engine`, async (page) => {
    await page.evaluate(async (engine) => {
      const { shiki, wasm, theme, forShiki } = window.libraries;
      window.shiki = await shiki.createHighlighterCore({
        langs: [forShiki],
        themes: [theme],
        engine:
          engine === "javascript"
            ? shiki.createJavaScriptRegexEngine()
            : shiki.createOnigurumaEngine(wasm()),
      });
    }, engine);
    const show = (text) => {
      const html = window.shiki.codeToHtml(text, { lang: "kp", theme: "github-light" });
      document.querySelector("#stage").innerHTML = html;
    };
    await assertColours(page, show, GITHUB_COLOURS);
    const plain = [...UNCOLOURED, ...PUNCTUATION, "punctuation.interpolation"];
    assert.deepEqual(new Set(plainRoles(await paletteBy(page, show, EVERY_ROLE))), new Set(plain));
  });
}
