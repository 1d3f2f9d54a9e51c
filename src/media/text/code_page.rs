//! Tells legacy code pages apart by how well the words read in each.

use yore::code_pages::{CP437, CP850, CP852, CP1250, CP1252};

/// Codes 80 to FF of Mac Roman, which `yore` lacks.
const MAC_ROMAN: &str = "ÄÅÇÉÑÖÜáàâäãåçéèêëíìîïñóòôöõúùûü†°¢£§•¶ß®©™´¨≠ÆØ∞±≤≥¥µ∂∑∏π∫ªºΩæø\
                         ¿¡¬√ƒ≈∆«»…\u{A0}ÀÃÕŒœ–—“”‘’÷◊ÿŸ⁄€‹›ﬁﬂ‡·‚„‰ÂÊÁËÈÍÎÏÌÓÔ\u{F8FF}ÒÚÛÙıˆ˜¯˘˙˚¸˝˛ˇ";

/// Enough of a file to judge it by, counted in characters outside ASCII.
const EVIDENCE: usize = 4096;

/// The letters of a language beyond ASCII.
struct Alphabet {
    common: &'static str,
    rare: &'static str,
}

/// French, Hungarian, German, the Nordic languages and Spanish. A text has to read well in one.
const ALPHABETS: [Alphabet; 5] = [
    Alphabet { common: "éèà", rare: "êçâîôûùëïœ" },
    Alphabet { common: "áéöóő", rare: "íüúű" },
    Alphabet { common: "äöü", rare: "ß" },
    Alphabet { common: "", rare: "åäöæø" },
    Alphabet { common: "", rare: "áéíóúñ" },
];

/// The likeliest reading. Of those that are equally likely, the commonest code page wins.
pub fn decode(bytes: &[u8]) -> String {
    let pages: [fn(&[u8]) -> String; 6] = [
        |bytes| CP1252.decode(bytes).into_owned(),
        |bytes| CP1250.decode(bytes).into_owned(),
        |bytes| CP437.decode(bytes).into_owned(),
        |bytes| CP850.decode(bytes).into_owned(),
        |bytes| CP852.decode(bytes).into_owned(),
        from_mac_roman,
    ];
    // No text goes on after a control code, so a binary file costs next to nothing.
    let is_text = |byte: &&u8| !byte.is_ascii_control() || byte.is_ascii_whitespace();
    let text = &bytes[..bytes.iter().take_while(is_text).count()];
    let likeliest = pages.into_iter().rev().max_by_key(|page| likelihood(&page(text)));
    likeliest.map(|page| page(bytes)).unwrap_or_default()
}

fn from_mac_roman(bytes: &[u8]) -> String {
    let table: Vec<char> = ('\0'..='\x7F').chain(MAC_ROMAN.chars()).collect();
    bytes.iter().map(|&byte| table[usize::from(byte)]).collect()
}

fn likelihood(text: &str) -> i32 {
    let mut window = [' '; 4];
    let windows = text.chars().chain([' ']).map(|next| {
        window = [window[1], window[2], window[3], next];
        window
    });
    let mut totals = [0; ALPHABETS.len()];
    for window in windows.filter(|window| !window[2].is_ascii()).take(EVIDENCE) {
        for (total, alphabet) in totals.iter_mut().zip(&ALPHABETS) {
            *total += score(window, alphabet);
        }
    }
    totals.into_iter().fold(i32::MIN, i32::max)
}

/// How well a character fits among the two before it and the one after.
fn score([earlier, before, character, after]: [char; 4], alphabet: &Alphabet) -> i32 {
    let in_word = before.is_alphabetic() && after.is_alphabetic();
    let by_word = before.is_alphabetic() || after.is_alphabetic();
    match character {
        '’' if in_word => 5,
        '\u{A0}' if before.is_lowercase() && after.is_lowercase() => 1,
        '\u{A0}' => 3,
        '“' | '”' | '„' | '‘' | '’' | '«' | '»' | '–' | '—' | '…' if !in_word => {
            3
        }
        '£' | '€' | '°' | '§' | 'µ' | '©' | '×' | '÷' | '¿' | '¡' if !in_word => 2,
        '─'..='▓' if character == before || character == after => 4,
        '─'..='▓' if !by_word => 0,
        _ if !character.is_alphabetic() => -4,
        _ => {
            let small = character.to_lowercase().next().unwrap_or(character);
            let is_odd = if character == small {
                after.is_uppercase() || earlier.is_uppercase() && before.is_uppercase()
            } else {
                before.is_lowercase() || before.is_uppercase() && after.is_lowercase()
            };
            let is_alone = !by_word && !"àő".contains(small);
            let frequency = match small {
                _ if alphabet.common.contains(small) => 4,
                _ if alphabet.rare.contains(small) => 3,
                _ => -2,
            };
            let is_repeated = character == before && character == earlier;
            let is_misplaced =
                is_odd || is_alone || is_repeated || is_misspelt(before, small, after);
            // Capitals are the rarer, which settles a word's first letter.
            frequency - i32::from(character != small) - if is_misplaced { 4 } else { 0 }
        }
    }
}

/// French has these letters in few places, and their codes are other letters elsewhere.
fn is_misspelt(before: char, letter: char, after: char) -> bool {
    let follows = |letters: &str| letters.contains(before.to_ascii_lowercase());
    match letter {
        'à' | 'ù' => after.is_alphabetic(),
        'û' => !follows("bdflmors"),
        'ë' | 'ï' => !follows("aeou"),
        _ => false,
    }
}
