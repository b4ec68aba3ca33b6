#include <stdio.h>
// <- macro
//       ^^^^^^^^^ string as HEADER_NAME
int big = 1'000 + 0x1p-3, less = big <stdio;
// <- type
//        ^^^^^ number
//                ^^^^^^ number
//                                    ^^^^^ variable
char *text = u8"/* no */";
//           ^^^ string
//                 ^^ string
