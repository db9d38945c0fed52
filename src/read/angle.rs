//! Longitudes and latitudes as people write them: `55.5N`, `S 33.25`, `10°30'15"E`.
//!
//! Each error completes a sentence about the cell.

/// What may follow the degrees, the minutes and the seconds.
const MARKS: [&[&str]; 3] = [
    &["°", "º", "˚", "d", ":", ""],
    &["'", "′", "’", "´", ":", ""],
    &["\"", "″", "”", "''", "′′", "’’", ""],
];
const NO_NUMBER: &str = "is not a number";

/// The `axis` is 0 for the longitude and 1 for the latitude. Both a minus and its letter make it negative.
pub(super) fn degrees(text: &str, axis: usize) -> Result<f64, &'static str> {
    let text = text.trim();
    let is_letter = |letter: char| "NSEWnsew".contains(letter);
    let (letter, rest) = match (text.strip_prefix(is_letter), text.strip_suffix(is_letter)) {
        (Some(rest), _) => (&text[..1], rest.trim()),
        (None, Some(rest)) => (&text[rest.len()..], rest.trim()),
        (None, None) => ("", text),
    };
    let (is_negative, mut rest) = match rest.strip_prefix(['-', '−']) {
        Some(rest) => (true, rest),
        None => (false, rest.strip_prefix('+').unwrap_or(rest)),
    };

    let is_digit = |it: char| it.is_ascii_digit() || it == '.' || it == ',';
    let mut sum = 0.0;
    for (marks, per_degree) in MARKS.into_iter().zip([1.0, 60.0, 3600.0]) {
        let (digits, after) = rest.split_at(rest.find(|it| !is_digit(it)).unwrap_or(rest.len()));
        let (mark, next) = after.split_at(after.find(is_digit).unwrap_or(after.len()));
        let number: f64 = digits.replace(',', ".").parse().map_err(|_| NO_NUMBER)?;
        if !marks.contains(&mark.trim()) || !next.is_empty() && digits.contains(['.', ',']) {
            return Err(NO_NUMBER);
        } else if per_degree > 1.0 && number > 60.0 {
            return Err("has more than 60 minutes or seconds");
        }
        (sum, rest) = (sum + number / per_degree, next);
        if rest.is_empty() {
            return on_side(if is_negative { -sum } else { sum }, letter.as_bytes(), axis);
        }
    }
    Err(NO_NUMBER)
}

/// The angle on the `side` that a letter or a word names. Any other text changes nothing.
#[inline]
pub(super) fn on_side(angle: f64, side: &[u8], axis: usize) -> Result<f64, &'static str> {
    let is_named = |word: &&str| {
        side.eq_ignore_ascii_case(word.as_bytes())
            || side.eq_ignore_ascii_case(&word.as_bytes()[..1])
    };
    match ["east", "west", "north", "south"].iter().position(is_named) {
        Some(found) if found / 2 != axis => Err([
            "is a latitude, where the longitude is due",
            "is a longitude, where the latitude is due",
        ][axis]),
        Some(1 | 3) => Ok(0.0 - angle.abs()),
        _ => Ok(angle),
    }
}

/// Whether `text` can only be an angle, where `500 000` and `500000E` may be a grid's.
pub(super) fn is_clearly_one(text: &str, axis: usize) -> bool {
    text.contains(|it: char| !it.is_ascii_digit() && !" .,+-−".contains(it))
        && degrees(text, axis).is_ok_and(|angle| angle.abs() <= [360.0, 90.0][axis])
}
