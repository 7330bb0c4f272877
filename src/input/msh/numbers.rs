//! The numbers of a section, as text or in binary.

use memchr::memchr;

use super::sections::{Binary, Section};
use crate::diagnostics::{Error, Result};

/// Far beyond any real coordinate, and small enough that no product of a few overflows.
const LARGEST_COORDINATE: f64 = 1e15;

/// Every read consumes input or fails, so no count in the file can make a loop outlast the file.
pub(super) struct Numbers<'a> {
    section: &'a Section<'a>,
    binary: Option<Binary>,
    at: usize,
}

impl<'a> Numbers<'a> {
    pub fn of(section: &'a Section<'a>) -> Self {
        Self { section, binary: section.format.binary, at: 0 }
    }

    /// For the parts that are text in a binary file too.
    pub fn in_text(section: &'a Section<'a>) -> Self {
        Self { section, binary: None, at: 0 }
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.section.body[self.at..]
    }

    pub fn rest_of_line(&mut self) -> &'a [u8] {
        let rest = self.rest();
        let line = &rest[..memchr(b'\n', rest).map_or(rest.len(), |end| end + 1)];
        self.at += line.len();
        line
    }

    /// Reads the line of text that counts a section's entries, and goes on in the file's own form.
    pub fn after_count(section: &'a Section<'a>) -> Result<(u64, Self)> {
        let mut numbers = Numbers::in_text(section);
        let count = numbers.size()?;
        numbers.end_line()?;
        Ok((count, Self { binary: section.format.binary, ..numbers }))
    }

    /// A count or a tag.
    pub fn size(&mut self) -> Result<u64> {
        match self.binary {
            None => self.whole(),
            Some(Binary { width: 4, .. }) => Ok(u32::from_le_bytes(self.bytes()?).into()),
            Some(_) => self.bytes().map(u64::from_le_bytes),
        }
    }

    pub fn int(&mut self) -> Result<i32> {
        if self.binary.is_some() { self.bytes().map(i32::from_le_bytes) } else { self.whole() }
    }

    /// A count, then that many integers.
    pub fn list(&mut self) -> Result<Vec<i32>> {
        (0..self.size()?).map(|_| self.int()).collect()
    }

    pub fn float(&mut self) -> Result<f64> {
        if self.binary.is_some() {
            return self.bytes().map(f64::from_le_bytes);
        }
        let word = self.word()?;
        let parsed = str::from_utf8(word).ok().and_then(|word| {
            // Fortran writes its exponents with a D.
            word.parse().or_else(|_| word.replace(['d', 'D'], "e").parse()).ok()
        });
        parsed.ok_or_else(|| self.unexpected(word, "a number"))
    }

    pub fn skip_floats(&mut self, count: i32) -> Result<()> {
        (0..count).try_for_each(|_| self.float().map(drop))
    }

    pub fn position(&mut self, node: u64) -> Result<[f64; 3]> {
        let position = [self.float()?, self.float()?, self.float()?];
        let Some(value) = position.iter().find(|v| v.is_nan() || v.abs() > LARGEST_COORDINATE)
        else {
            return Ok(position);
        };
        let place = self.section.place(self.at);
        let message = format!(
            "at {place}, node {node} has the coordinate {value:e}, which is not a usable number; \
             correct it, or mesh again"
        );
        Err(Error::new("bad-coordinate", message))
    }

    /// In text, checks that the line holds nothing more.
    pub fn end_line(&mut self) -> Result<()> {
        let at = self.at;
        if self.binary.is_some() || self.rest_of_line().trim_ascii().is_empty() {
            return Ok(());
        }
        Err(self.section.damaged(at, "the line has too many numbers, or the one before too few"))
    }

    /// Checks that the section holds nothing more.
    pub fn finish(mut self) -> Result<()> {
        self.at = self.section.body.len() - self.rest().trim_ascii_start().len();
        if self.rest().is_empty() {
            return Ok(());
        }
        Err(self.damaged("the section has more entries than its header counts"))
    }

    pub fn damaged(&self, fault: &str) -> Error {
        self.section.damaged(self.at, fault)
    }

    /// Says what is wrong at the place where another parser gave up.
    pub fn fault_near(mut self, offset: usize) -> Error {
        self.at = offset;
        if self.binary.is_none() {
            if self.rest().first().is_some_and(|byte| !byte.is_ascii_whitespace()) {
                let before = &self.section.body[..offset];
                self.at = before.iter().rposition(u8::is_ascii_whitespace).unwrap_or(0);
            }
            if let Err(error) = self.float() {
                return error;
            }
        }
        self.damaged("an entry is not valid, or does not match the count before it")
    }

    fn exhausted(&self) -> Error {
        self.damaged("the section has fewer entries than its header counts")
    }

    fn unexpected(&self, word: &[u8], wanted: &str) -> Error {
        let shown = word[..word.len().min(24)].escape_ascii();
        if word.contains(&b',') && word.iter().all(|byte| b"0123456789,+-eE".contains(byte)) {
            let place = self.section.place(self.at);
            let message = format!(
                "at {place}, the number {shown} has a decimal comma; write the file with decimal \
                 points, for example with LC_NUMERIC=C"
            );
            return Error::new("mesh-decimal-comma", message);
        }
        self.damaged(&format!("\"{shown}\" stands where {wanted} should"))
    }

    fn word(&mut self) -> Result<&'a [u8]> {
        let rest = self.rest().trim_ascii_start();
        if rest.is_empty() {
            return Err(self.exhausted());
        }
        let length = rest.iter().position(u8::is_ascii_whitespace).unwrap_or(rest.len());
        self.at = self.section.body.len() - rest.len() + length;
        Ok(&rest[..length])
    }

    fn whole<T: std::str::FromStr>(&mut self) -> Result<T> {
        let word = self.word()?;
        let parsed = str::from_utf8(word).ok().and_then(|word| word.parse().ok());
        parsed.ok_or_else(|| self.unexpected(word, "a whole number"))
    }

    /// The next bytes, least significant first.
    fn bytes<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut bytes = *self.rest().first_chunk().ok_or_else(|| self.exhausted())?;
        self.at += N;
        if self.binary.is_some_and(|binary| binary.big_endian) {
            bytes.reverse();
        }
        Ok(bytes)
    }
}
