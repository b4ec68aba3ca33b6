if (a) /b/.test(c) / d / e;
//     ^^^ string.regex
//                 ^ operator
a.return / 2 / `${/c/}`;
//^^^^^^ property
//       ^ operator
//                ^^^ string.regex
