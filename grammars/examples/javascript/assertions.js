if (a) /b/.test(c) / d / e;
//     ^^^ string.regex
//                 ^ operator
a.return / 2 / `${/c/}`;
//^^^^^^ variable.member
//       ^ operator
//                ^^^ string.regex
