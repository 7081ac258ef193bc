//! The formats and their file name extensions.

use std::path::Path;

use crate::names::named_enum;

named_enum! {
    /// A graph file format.
    pub enum Format ("format") {
        /// ASCII DIMACS, with weights as `n` lines.
        Dimacs = "dimacs",
        /// Binary DIMACS, with weights as `n` lines in the preamble.
        DimacsBinary = "dimacs-binary",
    }
}

impl Format {
    /// The format that a file name's extension stands for, under any `.gz`, `.bz2` or `.xz`.
    pub fn from_path(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        let (_, extensions) = name.split_once('.')?;
        Some(match extensions.rsplit('.').find(|extension| !["gz", "bz2", "xz"].contains(extension))? {
            "clq" | "wclq" | "col" | "mis" | "mwvc" | "dimacs" => Self::Dimacs,
            "b" => Self::DimacsBinary,
            _ => return None,
        })
    }
}
