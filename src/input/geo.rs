//! Edits to the text of a Gmsh script. None moves a line, so Gmsh's messages still fit the file.

use std::ops::Range;

use crate::diagnostics::Error;

pub(crate) fn unknown_constant(place: &str, name: &str, cure: &str) -> Error {
    Error::new("unknown-constant", format!("{place} has no constant '{name}'; {cure}"))
}

pub(crate) struct Script {
    text: String,
    /// The text, byte for byte, with comments and the insides of strings blanked.
    code: Vec<u8>,
}

impl Script {
    pub fn new(text: String) -> Self {
        let mut code = text.clone().into_bytes();
        let mut at = 0;
        while at < code.len() {
            let end_of = |closing: &str, from: usize| {
                text[from..].find(closing).map_or(text.len(), |found| from + found)
            };
            let (blank, closing) = match code[at..] {
                [b'/', b'/', ..] => (at..end_of("\n", at), 0),
                [b'/', b'*', ..] => (at..(end_of("*/", at + 2) + 2).min(text.len()), 0),
                [b'"', ..] => (at + 1..end_of("\"", at + 1), 1),
                [b'\'', ..] => (at + 1..end_of("'", at + 1), 1),
                _ => (at..at, 1),
            };
            at = blank.end + closing;
            code[blank].fill(b' ');
        }
        Self { text, code }
    }

    pub fn into_text(self) -> String {
        self.text
    }

    /// Each name or keyword, with the place where the code goes on after it.
    fn words(&self) -> impl Iterator<Item = (Range<usize>, usize)> {
        let in_word = |byte: &u8| byte.is_ascii_alphanumeric() || b"_.".contains(byte);
        let mut at = 0;
        self.code.chunk_by(move |a, b| in_word(a) == in_word(b)).filter_map(move |chunk| {
            at += chunk.len();
            let rest = in_word(&chunk[0]).then(|| self.code[at..].trim_ascii_start())?;
            Some((at - chunk.len()..at, self.code.len() - rest.len()))
        })
    }

    /// Where the expression that starts here ends.
    fn end_of_expression(&self, start: usize) -> usize {
        let mut depth = 0;
        let length = self.code[start..].iter().position(|byte| {
            depth += i32::from(b"([{".contains(byte)) - i32::from(b")]}".contains(byte));
            depth < 0 || (depth == 0 && b";,".contains(byte))
        });
        length.map_or(self.code.len(), |length| start + length)
    }

    /// Each `name = expression`, also within `DefineConstant`: the name, and the expression's place.
    fn assignments(&self) -> impl Iterator<Item = (&str, Range<usize>)> {
        self.words().filter_map(|(word, next)| {
            let assigns =
                self.code[next..].starts_with(b"=") && !self.code[next..].starts_with(b"==");
            assigns.then(|| (&self.text[word], next + 1..self.end_of_expression(next + 1)))
        })
    }

    pub fn constants(&self) -> Vec<String> {
        self.assignments().map(|(name, _)| name.to_owned()).collect()
    }

    /// Whether the script asks if a constant is set, as scripts for `gmsh -setnumber` do.
    pub fn tests_for(&self, name: &str) -> bool {
        let argument = |next: usize| self.code.get(next + 1..self.end_of_expression(next + 1));
        self.words().any(|(word, next)| {
            &self.text[word] == "Exists"
                && next < self.code.len()
                && argument(next).is_some_and(|text| text.trim_ascii() == name.as_bytes())
        })
    }

    /// Replaces the values of a constant, but for updates such as `h = h / 2`. Returns how many.
    pub fn set(&mut self, name: &str, value: f64) -> usize {
        let uses: Vec<_> =
            self.words().filter(|(word, _)| &self.text[word.clone()] == name).collect();
        let is_fresh =
            |place: &Range<usize>| uses.iter().all(|(word, _)| !place.contains(&word.start));
        let places = self.assignments().filter(|(other, place)| *other == name && is_fresh(place));
        let edits: Vec<_> = places.map(|(_, place)| (place, format!(" {value}"))).collect();
        let count = edits.len();
        self.edit(edits);
        count
    }

    /// Whether the script meshes for itself, perhaps to run a plugin on the mesh.
    pub fn meshes(&self) -> bool {
        self.words().any(|(word, next)| {
            &self.text[word] == "Mesh" && matches!(self.code.get(next), Some(b'2' | b'3'))
        })
    }

    /// Removes the statements that would write files or quit.
    pub fn disarm(&mut self) {
        let is_armed = |word: &Range<usize>| {
            let starts_statement = self.code[..word.start].trim_ascii_end().last() != Some(&b',');
            starts_statement && matches!(&self.text[word.clone()], "Save" | "Print" | "Exit")
        };
        let statement = |(word, next): (Range<usize>, usize)| {
            (word.start..(self.end_of_expression(next) + 1).min(self.code.len()), String::new())
        };
        self.edit(self.words().filter(|(word, _)| is_armed(word)).map(statement).collect());
    }

    /// Changes the names of the files that the script reads; `rename` gets the keyword and name.
    pub fn rename_files<E>(
        &mut self,
        mut rename: impl FnMut(&str, &str) -> Result<String, E>,
    ) -> Result<(), E> {
        let mut edits = Vec::new();
        for (word, next) in self.words() {
            let keyword = &self.text[word];
            if !matches!(keyword, "Include" | "Merge" | "ShapeFromFile" | "ListFromFile") {
                continue;
            }
            let rest = &self.code[next..];
            let rest = rest.strip_prefix(b"(").unwrap_or(rest).trim_ascii_start();
            if let [quote @ (b'"' | b'\''), inside @ ..] = rest
                && let Some(length) = inside.iter().position(|byte| byte == quote)
            {
                let start = self.code.len() - inside.len();
                let name = start..start + length;
                edits.push((name.clone(), rename(keyword, &self.text[name])?));
            }
        }
        self.edit(edits);
        Ok(())
    }

    fn edit(&mut self, edits: Vec<(Range<usize>, String)>) {
        let (mut text, mut done) = (String::with_capacity(self.text.len()), 0);
        for (place, replacement) in edits {
            if place.start >= done {
                text += &self.text[done..place.start];
                text += &replacement;
                text.extend(self.text[place.clone()].matches('\n'));
                done = place.end;
            }
        }
        text += &self.text[done..];
        *self = Self::new(text);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_h(text: &str) -> String {
        let mut script = Script::new(text.into());
        script.set("h", 0.5);
        script.into_text()
    }

    #[test]
    fn constants_are_set_however_they_are_declared() {
        assert_eq!(with_h("a = 1; h=Min(1,\n2); // é"), "a = 1; h= 0.5\n; // é");
        assert_eq!(with_h("h = 1; h = h / 2;"), "h = 0.5; h = h / 2;");
        assert_eq!(
            with_h("DefineConstant[ h = {1, Name \"h = 2;\"}, g = 2 ];"),
            "DefineConstant[ h = 0.5, g = 2 ];"
        );
        let untouched = "// h = 1;\n/* h = 2; */ hh = 3; Field[1].h = 4; If (h == 1) EndIf \"h";
        assert_eq!(with_h(untouched), untouched);
    }

    #[test]
    fn nothing_is_saved() {
        let mut script = Script::new("Mesh.SaveAll = 1;\nMesh 2; Save \"a;.msh\";\nExit;".into());
        script.disarm();
        assert!(script.meshes());
        assert_eq!(script.into_text(), "Mesh.SaveAll = 1;\nMesh 2; \n");
    }
}
