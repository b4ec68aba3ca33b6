/* Hands out the tokens, each with its name and its code. */

enum { NAME_COUNT = sizeof token_names / sizeof *token_names - 1, BY_ITS_TEXT = -1 };

typedef struct {
    const char *role, *name, *state;
    int rule, code;
    bool is_template, is_trivia;
} KindText;

static int code_of_name(const char *name) {
    int low = 0, high = NAME_COUNT;
    while (low < high) {
        int middle = (low + high) / 2, order = strcmp(token_names[middle], name);
        if (!order) return prefix_other + 1 + middle;
        if (order < 0) low = middle + 1;
        else high = middle;
    }
    return *name && !name[1] && (unsigned char)*name < 0x80 ? *name : (int)prefix_other;
}

static bool is_in_family(const char *role, const char *family) {
    return takes_field(&role, family) && (!*role || *role == '.');
}

static void add_capitals(Lexer *lexer, int32_t start, int32_t end) {
    for (int32_t offset = start; (start = offset) < end;) {
        uint32_t code = next_character(lexer, &offset);
        size_t low = 0, high = sizeof capitals / sizeof *capitals - 1;
        while (low < high) {
            size_t middle = (low + high) / 2;
            if (capitals[middle].code < code) low = middle + 1;
            else high = middle;
        }
        char capital = (char)(code - 'a' + 'A');
        if (code >= 'a' && code <= 'z') add_bytes(&lexer->name, &capital, 1);
        else if (code && capitals[low].code == code) add_string(&lexer->name, capitals[low].text);
        else add_bytes(&lexer->name, lexer->text + start, (size_t)(offset - start));
    }
}

static const char *fill_name(Lexer *lexer, const char *at, int32_t token) {
    int32_t start = token_start(lexer, token), end = lexer->tokens.ends[token];
    lexer->name.size = 0;
    while (*at) {
        if (takes_field(&at, "{TEXT}")) add_capitals(lexer, start, end);
        else if (takes_field(&at, "{text}"))
            add_bytes(&lexer->name, lexer->text + start, (size_t)(end - start));
        else add_bytes(&lexer->name, at++, 1);
    }
    add_bytes(&lexer->name, "", 1);
    return (const char *)lexer->name.at;
}

static KindText describe_kind(const Tables *tables, Kind kind) {
    KindText text;
    text.role = table_strings[kind.role];
    text.name = kind.name ? table_strings[kind.name] : NULL;
    text.state = table_strings[tables->modes[kind.mode].name];
    text.rule = tables->rules[kind.rule].line;
    text.is_template = text.name && (strstr(text.name, "{text}") || strstr(text.name, "{TEXT}"));
    text.is_trivia =
        !text.name && (is_in_family(text.role, "whitespace") || is_in_family(text.role, "comment"));
    if (text.name) text.code = code_of_name(text.name);
    else text.code = is_in_family(text.role, "error") ? (int)prefix_invalid : (int)BY_ITS_TEXT;
    return text;
}

/* Also makes room for the longest name, so that giving tokens cannot fail. */
static bool describe_kinds(Lexer *lexer) {
    bool has_templates = false;
    for (int32_t number = 0; number < scanner_kind_count(lexer->scanner); number++) {
        KindText text = describe_kind(&lexer->tables, scanner_kind(lexer->scanner, number));
        add_bytes(&lexer->kinds, &text, sizeof text);
        has_templates |= text.is_template;
    }
    if (lexer->kinds.has_failed) return false;
    for (int32_t token = 0; has_templates && token < lexer->tokens.count; token++) {
        const KindText *kind = (const KindText *)lexer->kinds.at + lexer->tokens.kinds[token];
        if (kind->is_template) fill_name(lexer, kind->name, token);
    }
    return !lexer->name.has_failed;
}

static int give_token(Lexer *lexer, prefix_token *token, bool is_for_parser) {
    static const KindText none = {"whitespace", NULL, "", 0, prefix_end, false, false};
    const KindText *kind = &none;
    int32_t start = lexer->length, end = start;
    while (lexer->next_token < lexer->tokens.count && kind == &none) {
        int32_t number = lexer->next_token++;
        const KindText *own = (const KindText *)lexer->kinds.at + lexer->tokens.kinds[number];
        if (is_for_parser && own->is_trivia) continue;
        if (!own->name && token_start(lexer, number) == lexer->tokens.ends[number]) continue;
        start = token_start(lexer, number);
        end = lexer->tokens.ends[number];
        kind = own;
    }
    move_cursor(lexer, &lexer->cursor, start);
    token->text = lexer->text + start;
    token->length = (size_t)(end - start);
    token->start = (size_t)start;
    token->end = (size_t)end;
    token->line = lexer->cursor.line;
    token->column = lexer->cursor.column;
    token->role = kind->role;
    token->state = kind->state;
    token->rule = kind->rule;
    token->name = kind->name;
    token->code = kind->code;
    if (kind->name && kind->is_template) {
        token->name = fill_name(lexer, kind->name, lexer->next_token - 1);
        token->code = code_of_name(token->name);
    }
    if (token->code == BY_ITS_TEXT) {
        unsigned char first = end - start == 1 ? (unsigned char)*token->text : 0;
        token->code = first && first < 0x80 ? first : (int)prefix_other;
    }
    return token->code;
}
