/* Uses a real export, made with `--name prefix`, on each text in the input. */
#include <stdint.h>
#include <stdlib.h>

#include "prefix.h"
#include "printer.h"

int main(void) {
    size_t size;
    for (char *text; (text = read_blob(stdin, &size)) != NULL; free(text)) {
        prefix_lexer *lexer = prefix_scan(text, size);
        print_lexer(lexer);
        prefix_free(lexer);
    }
    return 0;
}
