/** Counts the lines of its input. */
#include <stdio.h>

#define LIMIT \
    1'000'000

#if LIMIT < 1
#error the limit can't be zero
#endif

int main(void) {
    size_t lines = 0;  // so far
    for (int c; (c = getchar()) != EOF && lines < LIMIT;)
        lines += c == '\n';
    printf(u8"%zu lines, %.1f%%\n", lines, 0x1p-3 * lines);
    return 0;
}
