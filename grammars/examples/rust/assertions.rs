fn first<'a>(text: &'a str) -> char { 'b' }
// <- keyword
//       ^^ not string
//                                    ^^^ string
const RAW: &str = r##"one "# still"##; /* a /* b */ deep */
//                           ^^^^^ string
//                                   ^ punctuation
//                                                  ^^^^ comment
