//! Wrong calls, and the help that their messages give.

use itertools::Itertools;

/// A mistake in what the user asked for. The program exits with 2 for it, where a failed run exits with 1.
///
/// ```
/// let refusal = glasstty::Setup::new("tec440", &["baud=12"]).err().unwrap();
/// assert!(refusal.is::<glasstty::WrongCall>());
/// ```
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct WrongCall(pub String);

/// Makes a [`WrongCall`] from a format string.
macro_rules! wrong_call {
    ($($message:tt)*) => {
        anyhow::Error::new($crate::error::WrongCall(format!($($message)*)))
    };
}
pub(crate) use wrong_call;

/// `did you mean "x"? `, if one of `known` is near to `name`. Numbers that are spelt alike are not near.
pub(crate) fn suggestion<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let name: String = name.chars().take(100).collect::<String>().to_lowercase();
    let is_number = |word: &str| word.starts_with(|first: char| first.is_ascii_digit()) && word.parse::<f64>().is_ok();
    let known = known.into_iter().filter(|known| !is_number(known));
    let scored = known.map(|known| (strsim::jaro_winkler(&name, &known.to_lowercase()), known));
    match scored.max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((score, nearest)) if score > 0.8 => format!("did you mean {nearest:?}? "),
        _ => String::new(),
    }
}

/// `tec440 has no key "EARSE"; did you mean "ERASE"? its keys are ...`
pub(crate) fn unknown<'a>(
    owner: &str,
    kind: &str,
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> anyhow::Error {
    let known: Vec<&str> = known.into_iter().collect();
    let hint = suggestion(name, known.iter().copied());
    let its = if hint.is_empty() { "its" } else { "Its" };
    wrong_call!("{owner} has no {kind} {name:?}; {hint}{its} {kind}s are {}", known.iter().join(", "))
}
