"""Kills install, update and uninstall before each change to a file, and prints what Pygments sees.

Run in a throwaway environment, with a spec and that environment's site-packages. Every step is a
fork, which starts quickly and knows nothing of the steps before.
"""

import itertools
import json
import os
import shutil
import signal
import sys
import traceback
from pathlib import Path

import pygments.lexers

from lexls import registry
from lexls.compiler.snapshot import take_snapshot
from lexls.highlight.installation import install, uninstall

SPEC, SITE = map(Path, sys.argv[1:])
CHANGES = {"os.rename", "os.remove", "os.mkdir", "os.rmdir"}


def forked(job, kill_at=None):
    """What the job returned, or None if it was killed."""
    reader, writer = os.pipe()
    if (child := os.fork()) == 0:
        steps = itertools.count()

        def watch(event, arguments):
            is_change = event in CHANGES or (event == "open" and arguments[2] & os.O_CREAT)
            if is_change and next(steps) == kill_at:
                os.kill(os.getpid(), signal.SIGKILL)

        sys.addaudithook(watch)
        try:
            os.write(writer, str(job()).encode())
        except BaseException:
            traceback.print_exc()
            os._exit(1)
        os._exit(0)
    os.close(writer)
    with open(reader) as pipe:
        result = pipe.read()
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert status in (0, -signal.SIGKILL)
    return None if status else result


def seen():
    assert pygments.lexers.find_lexer_class_for_filename("a.my").name == "mylang"
    lexer = pygments.lexers.find_lexer_class_for_filename("a.kelp")
    assert ("kelp" in registry.installed()) == (lexer is not None)
    if lexer is None:
        return "none"
    return " ".join([*lexer.aliases, ".".join(next(lexer().get_tokens("let"))[0])])


def installer(alias, role):
    SPEC.write_text(f"%files *.kelp\n%aliases {alias}\n%%\n[^]+ -> {role}")
    snapshot = take_snapshot(str(SPEC))
    return lambda: install(snapshot, None, False)


def remove():
    uninstall("kelp")


def restore(folder):
    shutil.rmtree(SITE)
    shutil.copytree(folder, SITE)


def main():
    sys.dont_write_bytecode = True
    old, new = installer("old", "keyword"), installer("new", "type")
    empty = shutil.copytree(SITE, "empty")
    for job in (new, remove, old):  # so that neither has tables left to cache
        forked(job)
    full = shutil.copytree(SITE, "full")
    jobs = {"install": (empty, old), "update": (full, new), "uninstall": (full, remove)}
    outcomes = {name: [] for name in jobs}
    for name, (start, job) in jobs.items():
        for step in itertools.count():
            restore(start)
            finished = forked(job, kill_at=step)
            outcomes[name].append(forked(seen))
            if os.listdir(SITE) != ["tests.pth"]:
                forked(remove)
            assert os.listdir(SITE) == ["tests.pth"], (name, step)
            if finished:
                break
    print(json.dumps(outcomes))


main()
