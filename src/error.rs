//! The one error type.

/// Why a call failed. The message names the cause, and the file and line where there is one.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read or written.
    #[error("{file}: {source}")]
    #[non_exhaustive]
    Io {
        /// The file's name.
        file: String,
        /// What the system reported.
        source: std::io::Error,
    },
    /// A file's content is broken or ambiguous.
    #[error("{file}{}: {cause}", line.map(|line| format!(", line {line}")).unwrap_or_default())]
    #[non_exhaustive]
    Parse {
        /// The file's name.
        file: String,
        /// The line, counted from 1, if the fault lies on one.
        line: Option<u64>,
        /// What is wrong.
        cause: String,
    },
    /// An argument or a setting is out of range, or doesn't suit the graph.
    #[error("{0}")]
    Invalid(String),
    /// The work would pass a limit on size or memory.
    #[error("{0}")]
    TooLarge(String),
    /// A computation failed, or a solution failed its final check.
    #[error("{0}")]
    Internal(String),
}

/// The result of every call that can fail.
pub type Result<T> = std::result::Result<T, Error>;
