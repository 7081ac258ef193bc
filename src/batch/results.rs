//! Reading a results file, whose last line may be torn.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::{Result, Stored, about, has_room_for};

/// A line is read in pieces of this many bytes.
const PIECE: u64 = 1 << 20;

/// The rows of a file, one at a time.
pub struct Reader {
    input: Box<dyn BufRead>,
    name: String,
    line: u64,
    /// Whether that line had its line end.
    terminated: bool,
    has_rows: bool,
    /// Whether the file ended in part of a row, which was passed over.
    pub torn: bool,
}

impl Reader {
    /// `-` is standard input.
    pub fn open(path: &Path) -> Result<Self> {
        let bytes: Box<dyn Read> = match path.to_str() {
            Some("-") => Box::new(io::stdin()),
            _ => Box::new(File::open(path).map_err(about(path))?),
        };
        let text = DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(bytes);
        let name = path.display().to_string();
        Ok(Self {
            input: Box::new(BufReader::new(text)),
            name,
            line: 0,
            terminated: true,
            has_rows: false,
            torn: false,
        })
    }

    /// A message about the line that was read last.
    pub fn fault(&self, cause: impl std::fmt::Display) -> String {
        format!("{}, line {}: {cause}", self.name, self.line)
    }

    pub fn next(&mut self) -> Result<Option<Stored>> {
        let Some(text) = self.next_line()? else { return Ok(None) };
        let cause = match Stored::parse(text.clone()) {
            Ok(row) => {
                self.has_rows = true;
                return Ok(Some(row));
            }
            Err(cause) => self.fault(cause),
        };
        // A file with no whole row may be somebody's notes, so its line must at least begin like one.
        let is_cut = serde_json::from_str::<serde_json::Value>(&text).is_err_and(|error| error.is_eof());
        let is_torn = is_cut && text.starts_with('{') || self.has_rows && !self.terminated;
        self.torn = is_torn && self.next_line()?.is_none();
        if self.torn { Ok(None) } else { Err(cause) }
    }

    /// Appends the next line to `bytes`, unless the file has ended.
    fn read_line(&mut self, bytes: &mut Vec<u8>) -> Result<bool> {
        self.line += u64::from(!self.input.fill_buf().map_err(about(self.name.as_ref()))?.is_empty());
        loop {
            let piece =
                (&mut self.input).take(PIECE).read_until(b'\n', bytes).map_err(about(self.name.as_ref()))?;
            if piece < PIECE as usize || bytes.ends_with(b"\n") {
                self.terminated = bytes.ends_with(b"\n");
                return Ok(!bytes.is_empty());
            }
            // One of many zero bytes says as much as all.
            bytes.truncate(
                bytes.len().min(bytes.iter().rposition(|&byte| byte != 0).map_or(1, |last| last + 2)),
            );
            if bytes.iter().find(|byte| byte.is_ascii_graphic()).is_some_and(|&first| first != b'{') {
                return Err(self.fault("this is not a row of results: it is very long, and no JSON object"));
            }
            if !has_room_for(bytes.len() as u64) {
                return Err(
                    self.fault(format!("a row of over {} MiB doesn't fit in memory", bytes.len() >> 20))
                );
            }
        }
    }

    /// The next line that isn't blank. After a power cut a file may end in zero bytes.
    fn next_line(&mut self) -> Result<Option<String>> {
        let mut bytes = Vec::new();
        while self.read_line(&mut bytes)? {
            let text = String::from_utf8_lossy(&bytes);
            let text = text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{feff}'));
            if !text.is_empty() {
                return Ok(Some(text.to_owned()));
            }
            bytes.clear();
        }
        Ok(None)
    }
}
