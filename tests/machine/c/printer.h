/* Prints all that a lexer gives as one line of JSON. The lexer's names start with `prefix`. */
#include <stdio.h>

static void print_string(const char *string) {
    fputs(string ? ",\"" : ",null", stdout);
    for (const char *at = string; at && *at; at++) {
        if ((unsigned char)*at < ' ' || *at == '"' || *at == '\\') printf("\\u%04x", *at);
        else putchar(*at);
    }
    if (string) putchar('"');
}

static void print_lexer(prefix_lexer *lexer) {
    prefix_token token;
    size_t count;
    fputs("{\"tokens\":[", stdout);
    for (const char *comma = ""; prefix_next(lexer, &token); comma = ",") {
        printf("%s[%zu,%zu", comma, token.start, token.end);
        print_string(token.role);
        print_string(token.name);
        print_string(token.state);
        printf(",%d,%zu,%zu,%d]", token.rule, token.line, token.column, token.code);
    }
    fputs("],\"diagnostics\":[", stdout);
    const prefix_diagnostic *all = prefix_diagnostics(lexer, &count);
    for (size_t i = 0; i < count; i++) {
        printf("%s[%zu,%zu", i ? "," : "", all[i].start, all[i].end);
        print_string(all[i].is_error ? "error" : "warning");
        print_string(all[i].message);
        printf(",%zu,%zu]", all[i].line, all[i].column);
    }
    puts("]}");
}

/* A length, then that many bytes, in a block of their exact size. NULL at the end of the input. */
static char *read_blob(FILE *file, size_t *size) {
    int32_t length;
    if (fread(&length, sizeof length, 1, file) != 1) return NULL;
    char *blob = (char *)malloc(*size = (size_t)length);
    if (!blob || fread(blob, 1, *size, file) != *size) abort();
    return blob;
}
