//! Finds the longest word.
#![allow(dead_code)]

use std::collections::HashMap;

const LIMIT: usize = 1_000; // words

/** A word and where it was found. /* Comments nest. */ Still documentation. */
#[derive(Debug, Clone)]
struct Word<'a> {
    text: &'a str,
    r#type: char,
}

/// Lifetimes and characters both start with a quote.
fn longest<'a>(text: &'a str) -> Option<Word<'a>> {
    let word = text.split(['\'', ' ', '\u{a0}']).max_by_key(|word| word.len())?;
    Some(Word { text: word, r#type: 'é' })
}

fn main() {
    let raw = r##"a "# does not end it"##; /* outer /* inner */ outer */
    let mut seen = HashMap::<u8, f64>::new();
    'search: for i in 0..LIMIT {
        seen.insert(b'\xFF', 1. + 2.5e-3_f64 + 1.max(0b10_u8) as f64);
        if i != 0x1F { break 'search; }
    }
    println!("{:?}\t{:?} \
              {:?}", longest(raw), b"\x00\xFF", c"\u{e9}\xFF");
}
