"""Bounds on reading another tool's file, beside those in `lexls.limits` that hold for any spec."""

PATTERN_ITEMS = 100_000  # as written, in one file
CODE_PIECE = 200_000  # characters in one action or block, with its macros expanded
CODE_CHARACTERS = 600_000  # in one file
STEPS_PER_ACTION = 10_000  # past this, it is followed again without its helpers and loops
STEPS_PER_FILE = 250_000  # past this, each action gets only a few
STEPS_PER_LATE_ACTION = 100
LATE_STEPS_PER_FILE = 75_000
TRIAL_STEPS_PER_FILE = 200_000  # past this, amounts given back are guessed without examples
LINEAR_RECURSION = 8  # levels of an ANTLR rule like `'=' X '='` that its pattern spells out

# In following it into its project.
HEADERS = 60  # that are searched for one name
NEIGHBOURS = 12  # source files beside it that are searched for a function that has no header
SUPERCLASSES = 8
DEFINITIONS = 400
CALL_DEPTH = 8
FAR_DEPTH = 1  # of calls, for which more than the nearest headers are searched
STEPS_PER_BORROWED_CALL = 2_000  # past this, the function counts as unknown
KEYWORDS = 2_000

# In the units of `limits.COMPILE_WORK`.
WORK_PER_LANGUAGE = 5_000
WORK_PER_RULE_AND_STATE = 50
