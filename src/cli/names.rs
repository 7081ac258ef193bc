//! The library's named choices as option values.

use clap::builder::{PossibleValuesParser, TypedValueParser};

/// Parses one of `choices` by its name. Help, errors and shell completions list the names.
pub fn parser<T>(choices: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + 'static,
{
    PossibleValuesParser::new(choices.iter().map(|&choice| name(choice))).try_map(move |word| {
        choices.iter().copied().find(|&choice| name(choice).eq_ignore_ascii_case(&word)).ok_or("unknown name")
    })
}
