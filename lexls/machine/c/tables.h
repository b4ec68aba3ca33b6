/* The table format. The verifier has checked every index, so the runtime checks none. */

enum { END_SYMBOL = 1, NEWLINE_SYMBOL = 2 };
enum { TEXT_ROLE = 1, ERROR_ROLE = 2, WHITESPACE_ROLE = 3 };
enum {
    UNMATCHED_TEXT,
    UNMATCHED_POP,
    TOO_DEEP,
    BAD_DEDENT,
    NO_PROGRESS,
    NEVER_CLOSED,
    QUEUE_FULL,
    FIXED_REPORTS
};
enum { AT_TOKEN, AT_OPENER, AT_PUSHER };
enum { SHORT_MATCH = 255, IDLE_STEPS = 100, REGION_DEPTH = 32, STACK_HEIGHT = 128 };
enum { QUEUE_LENGTH = 64, INTEGER_DIGITS = 9, NO_VARIABLE = -1, UNCHANGED = -1 };
enum { TOKEN_TEXT = 0, DELIMITER = -1, EMPTY_TEXT = -2, SCRATCH = -3, OTHER_SCRATCH = -4 };

typedef enum {
    OP_STOP,         /* end the program */
    OP_GUARD,        /* pop x; if it is 0, end the program: the rule does not match */
    OP_SKIP,         /* skip a instructions */
    OP_SKIP_UNLESS,  /* pop x; if it is 0, skip a instructions */
    OP_NUMBER,       /* push a */
    OP_MODE,         /* push the mode a */
    OP_LOAD,         /* push variable a */
    OP_CURRENT_MODE, /* push the current mode */
    OP_NESTING,      /* push how many modes the current grammar has pushed */
    OP_LENGTH,       /* push how many characters text a has */
    OP_SAME,         /* push whether texts a and b are equal */
    OP_MATCHES,      /* push whether the automaton at row b accepts part a */
    OP_INTEGER,      /* push the value of the digits that start text a */
    OP_NOT,          /* pop x; push x == 0 */
    OP_ADD,          /* pop y, then x; push x + y */
    OP_SUBTRACT,     /* ... x - y */
    OP_EQUAL,        /* ... x == y */
    OP_LESS,         /* ... x < y */
    OP_GREATER,      /* ... x > y */
    OP_AND,          /* ... x != 0 and y != 0 */
    OP_OR,           /* ... x != 0 or y != 0 */
    OP_COPY,         /* part a becomes the same span as part b */
    OP_SPLIT,        /* cut part a after its longest front that row c accepts; b gets the rest */
    OP_TRIM,         /* take a symbols off the end of the token's text */
    OP_STYLE,        /* give part a the role b and the name c; 0 leaves one as it is */
    OP_REPORT,       /* add report a to the token */
    OP_STORE,        /* pop x into variable a */
    OP_BEGIN,        /* pop a mode; it replaces the current one */
    OP_PUSH,         /* pop a mode; enter it, with text a as its delimiter */
    OP_POP,          /* go back to the mode before the last PUSH */
    OP_QUEUE,        /* pop a mode; add it to the queue, with text a as its delimiter */
    OP_DEQUEUE,      /* enter all the modes in the queue, the earliest last */
    OP_KEEP,         /* pop x; keep x characters of the text, and forget any BACK so far */
    OP_BACK,         /* pop x; give back x more characters */
    OP_MORE,         /* make no token: the text starts the next one */
    OP_INDENT,       /* compare the indentation of the token's last line with the open blocks */
    OP_LOWER,        /* scratch text a becomes part b in lower case */
    OP_PREFIX        /* scratch text a becomes the character b, then text c */
} Op;

typedef struct {
    int32_t name, width, parts, stack_depth;
} Settings;
typedef struct {
    int32_t source, line;
} RuleSite;
typedef struct {
    int32_t severity, message, anchor;
} ReportForm;
typedef struct {
    int32_t value, is_mode;
} Variable;
typedef struct {
    int32_t name, start, line_start, embeds, indent, dedent, is_quiet, first_watch, watch_count;
} Mode;
typedef struct {
    int32_t variable, role, name, value;
} Watch;
typedef struct {
    int32_t rule, program, is_guarded, otherwise;
} Clause;
typedef struct {
    int32_t op, a, b, c, d;
} Instruction;
typedef struct {
    int32_t character, lower;
} Case;
typedef struct {
    int32_t first, symbol;
} Range;

typedef struct {
    Settings settings;
    const RuleSite *rules;
    const ReportForm *reports;
    const Variable *variables;
    const Mode *modes;
    const Watch *watches;
    const Clause *clauses;
    const Instruction *code;
    const Case *cases;
    const Range *ranges;
    const int32_t *moves; /* the cell `row` is its label, and `row + symbol` the next row */
    int32_t variable_count, mode_count, clause_count, case_count, range_count;
} Tables;

static const void *read_section(const int32_t **words, size_t record_size, int32_t *count) {
    const int32_t *section = *words + 1;
    *count = **words / (int32_t)(record_size / sizeof(int32_t));
    *words = section + **words;
    return section;
}

static Tables read_tables(const int32_t *words) {
    Tables t;
    int32_t n;
    t.settings = *(const Settings *)read_section(&words, sizeof(Settings), &n);
    read_section(&words, sizeof(int32_t), &n); /* facts */
    read_section(&words, sizeof(int32_t), &n); /* sources */
    t.rules = (const RuleSite *)read_section(&words, sizeof(RuleSite), &n);
    t.reports = (const ReportForm *)read_section(&words, sizeof(ReportForm), &n);
    t.variables = (const Variable *)read_section(&words, sizeof(Variable), &t.variable_count);
    t.modes = (const Mode *)read_section(&words, sizeof(Mode), &t.mode_count);
    t.watches = (const Watch *)read_section(&words, sizeof(Watch), &n);
    t.clauses = (const Clause *)read_section(&words, sizeof(Clause), &t.clause_count);
    t.code = (const Instruction *)read_section(&words, sizeof(Instruction), &n);
    t.cases = (const Case *)read_section(&words, sizeof(Case), &t.case_count);
    t.ranges = (const Range *)read_section(&words, sizeof(Range), &t.range_count);
    t.moves = (const int32_t *)read_section(&words, sizeof(int32_t), &n);
    return t;
}
