"""Bounds on what a spec or a text may cost. docs/limits.md lists them for users."""

SPEC_BYTES = 2_000_000
PROBLEMS_PER_SPEC = 50
NESTING = 100  # of groups, conditions and blocks, also after definitions are expanded
REPETITION = 1_000
PATTERN_NODES = 500_000  # in all patterns, with definitions and counts expanded
RULES = 10_000
STATES = 1_000
AFTER_TESTS = 30
VARIABLES = 100
IMPORT_DEPTH = 16
IMPORTED_FILES = 100
PROJECT_FILES = 200  # that one lexer file leads to
PROJECT_FILE_BYTES = 2_000_000
PROJECT_BYTES = 6_000_000
WATCHED_FOLDERS = 50  # of those that were searched, by the server
CHARACTER_CLASSES = 5_000
AUTOMATON_STATES = 50_000
TABLE_CELLS = 8_000_000
READING_WORK = 30_000_000
COMPILE_WORK = 25_000_000
TEXTMATE_WORK = 400_000_000
TEXTMATE_CHARACTERS = 30_000_000  # before rules that are alike are shared

TEXT_CHARACTERS = 200_000_000
STACK_DEPTH = 1_000_000
DIAGNOSTICS_PER_FILE = 200
FOLDS_PER_FILE = 5_000
SYMBOLS_PER_FILE = 5_000

SAMPLES = 3_000
SAMPLE_BYTES = 2_000_000
SAMPLE_FOLDER_ENTRIES = 200_000
LEARNING_WORK = 15_000_000
LEARNING_SECONDS = 27  # of CPU time

SEARCHED_FOLDERS = 2_000  # in a workspace for specs, or in a project for what a lexer names
SEARCHED_ENTRIES = 100_000
SEARCHED_SPECS = 100


def check_size(length: int) -> None:
    if length > TEXT_CHARACTERS:
        raise ValueError(f"a text may have at most {TEXT_CHARACTERS:,} characters")
