import ast
import json
import pickle
import subprocess
import sys
import types
from collections import Counter
from random import Random

import pytest

import lexls
from lexls import registry
from lexls.compiler.cache import tables_for
from lexls.compiler.sources import Sources
from lexls.export.python import python_module
from tests import generators
from tests.export import features
from tests.highlight.environments import KELP, Environment, example, write
from tests.support import EXAMPLES, ROOT, require_tool, run_lexls


def module_text(spec):
    sources = Sources()
    return python_module(tables_for(str(spec), sources), sources.files)


def exported(spec):
    module = types.ModuleType("exported")
    exec(module_text(spec), vars(module))
    return module


def assert_agrees(spec, texts):
    module, lexer = exported(spec), lexls.load(spec)
    for text in texts:
        ours, theirs = lexer.scan(text), module.scan(text)
        assert list(theirs) == list(ours), repr(text)
        assert (len(theirs), theirs.diagnostics) == (len(ours), ours.diagnostics), repr(text)


def test_every_feature_gives_the_same_tokens_in_an_environment_without_lexls(tmp_path):
    environment, spec = Environment(tmp_path).without_lexls(), write(tmp_path, features.FILES)
    run_lexls("export", "python", spec, "-o", environment.folder / "every.py")
    script = """if True:
        import json, sys, every
        scans = map(every.scan, json.load(sys.stdin))
        json.dump([[list(scan), scan.diagnostics] for scan in scans], sys.stdout)"""
    output = environment.run("-W", "error", "-c", script, stdin=json.dumps(features.TEXTS)).stdout
    scans = [lexls.load(spec).scan(text) for text in features.TEXTS]
    assert output == json.dumps([[list(scan), scan.diagnostics] for scan in scans])
    assert {"BEGIN", "END", "NAME", "ELSE"} <= {token.name for token in scans[1]}
    assert {"LONG", "json.INITIAL"} <= {token.state for token in scans[1]}
    assert {"error", "warning"} == {diagnostic.severity for diagnostic in scans[1].diagnostics}


@pytest.mark.parametrize("name", registry.bundled())
def test_each_bundled_grammar_agrees_on_its_examples(name):
    texts = [path.read_bytes().decode() for path in (EXAMPLES / name).iterdir() if path.is_file()]
    assert texts
    assert_agrees(name, [*texts, *(text.replace("\n", "\r\n")[7:] for text in texts)])


def test_random_specs_agree(tmp_path):
    for seed in range(30):
        random = Random(seed)
        spec = write(tmp_path, generators.spec_files(random))
        assert_agrees(spec, [generators.text(random) for _ in range(20)])


@pytest.mark.parametrize(
    ("rules", "unit"),
    [
        ("x -> text\nx* y -> type", "x"),
        ('"/*" ~"*/" -> comment\n[^] -> text', "/* "),
        ("x / x* -> text", "x"),
        ("x+ -> text, keep 1", "x"),
    ],
)
def test_time_is_linear(tmp_path, rules, unit):
    module = exported(write(tmp_path, {"a.lexls": "%%\n" + rules}))
    small, large = (module.scan(unit * count)._scanned.steps for count in (500, 5000))
    assert large < 13 * small


def test_tokenize_gives_a_parser_its_tokens_with_their_places(tmp_path):
    module = exported(write(tmp_path, features.FILES))
    tokens = module.tokenize("# doc\r\nif é\r\n  ..")
    assert [(t.name, t.text, t.line, t.column) for t in tokens] == [
        ("NEWLINE", "\r\n", 1, 6),
        ("IF", "if", 2, 1),
        ("IDENT", "é", 2, 4),
        ("NEWLINE", "\r\n  ", 2, 5),
        ("BEGIN", "", 3, 3),
        (None, "..", 3, 3),
        ("END", "", 3, 5),
    ]


def test_tokenize_raises_the_first_error(monkeypatch):
    module = exported("mylang")
    with pytest.raises(module.LexError, match=r"^2:3: unterminated string$") as caught:
        module.tokenize('a\nb "c\n@')
    monkeypatch.setitem(sys.modules, "exported", module)
    error = pickle.loads(pickle.dumps(caught.value))  # as a process pool would
    assert (error.message, error.line, error.column) == ("unterminated string", 2, 3)
    with pytest.raises(TypeError, match="must be a str"):
        module.scan(b"a")


def test_the_documented_example_feeds_lark(tmp_path):
    run_lexls("init", "--name", "kelp", cwd=tmp_path)
    run_lexls("export", "python", "kelp.lexls", "-o", "kelp_lexer.py", cwd=tmp_path)
    wrong = """
try:
    parser.parse("let x = 1;\\nlet = 2;")
except lark.UnexpectedToken as error:
    print(error.line, error.column, *error.expected)
"""
    script = write(tmp_path, {"parse.py": example("export-python.md", "python", "lark") + wrong})
    output = subprocess.check_output([sys.executable, script], text=True)
    assert output.split() == ["start", "binding", "let", "x", "sum", "1", "y", "2", "5", "IDENT"]


def test_text_from_a_spec_stays_text(tmp_path):
    odd = "\"\"\" ''' \\ {0} \x0c\x1b\x85\u2028\u202e"
    quoted = "".join(f"\\u{{{ord(character):x}}}" for character in odd + "\n\0")
    rule = f'a -> text as "{quoted}", error "{quoted}"  # {odd}'
    stem = "it's" if sys.platform == "win32" else odd + "\n\\"
    spec = write(tmp_path, {f"{stem}.lexls": f'%files "{quoted}"\n%%\n{rule}'})
    assert module_text(spec).replace("\n", "").isprintable()
    assert_agrees(spec, ["a"])
    assert exported(spec).TABLES.name == stem


def test_the_module_is_clean_readable_code(tmp_path):
    spec = write(tmp_path, features.FILES)
    text = module_text(spec)
    lint = [require_tool("ruff"), "check", "--isolated", "--select=F,E9,W", "-"]
    assert subprocess.run(lint, input=text.encode(), capture_output=True).returncode == 0
    assert '# every.lexls:16: "(" -> punctuation, set depth = depth + 1' in text
    definitions = {
        node.name
        for node in ast.walk(ast.parse(text))
        if hasattr(node, "body") and hasattr(node, "name")
    }
    assert {"Matcher", "Scanner"} <= definitions
    assert not {"Relexer", "Document", "SpecError"} & definitions
    body = ast.parse(text).body
    assigned = [
        n for s in body if isinstance(s, ast.Assign) for t in s.targets for n in ast.walk(t)
    ]
    names = [getattr(node, "id", getattr(node, "name", None)) for node in (*body, *assigned)]
    assert [name for name, count in Counter(filter(None, names)).items() if count > 1] == []
    for path in (ROOT / "lexls" / "machine" / "python").glob("[a-z]*.py"):
        assert path.read_text("utf-8").split("\n\n\n", 1)[1] in text
    assert str(tmp_path) not in text
    assert str(ROOT) not in text


def test_the_same_spec_gives_the_same_bytes_anywhere(tmp_path):
    def export(folder):
        spec = write(tmp_path / folder, features.FILES)
        settings = {"PYTHONHASHSEED": folder, "PYTHONIOENCODING": "ascii"}
        return run_lexls("export", "python", spec, env=settings).stdout

    assert export("1") == export("2") == module_text(tmp_path / "1" / "every.lexls")


@pytest.mark.parametrize("kind", ["python", "lexls"])
def test_a_file_is_overwritten_only_by_force_and_never_for_a_bad_spec(tmp_path, kind):
    write(tmp_path, {"kelp.lexls": KELP, "bad.lexls": "%%\n(", "out": "mine"})
    refused = run_lexls("export", kind, "kelp.lexls", "-o", "out", cwd=tmp_path)
    failed = run_lexls("export", kind, "bad.lexls", "-o", "out", "--force", cwd=tmp_path)
    assert (refused.returncode, failed.returncode) == (2, 2)
    assert "--force" in refused.stderr
    assert "is a folder" in run_lexls("export", kind, "mylang", "-o", tmp_path).stderr
    assert (tmp_path / "out").read_text() == "mine"
    run_lexls("export", kind, "kelp.lexls", "-o", "out", "--force", cwd=tmp_path)
    assert "kelp" in (tmp_path / "out").read_text("utf-8")
