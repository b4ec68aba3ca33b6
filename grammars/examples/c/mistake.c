#include <stdio.h

int main(void) {
    char none = '';
    puts("no closing quote);
    return 0 @ 1;
}
/* never closed
